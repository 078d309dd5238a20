/** Files that hold bytes which a clean filter strips, such as a notebook's outputs. git may call them unchanged. */
import { entriesAsStaged, governingEntry } from '../git/as-staged.ts';
import { lossyDrivers, pathsFilteredBy } from '../git/filters.ts';
import type { Worktree } from '../git/repository.ts';
import type { DiskFile, PathState } from '../model/effects.ts';
import { isRegularFile, MODE, type Oid, type TreeEntry } from '../model/objects.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { writtenExactly } from './checkout.ts';
import { Disk } from './disk.ts';
import { indexStates, snapshotFiles } from './path-states.ts';

export interface Stripped {
  path: string;
  /** The index, and a raw snapshot. */
  state: PathState & { file: DiskFile };
  /** The index entry, where git would stage the file as just that. */
  unchangedFrom?: TreeEntry;
}

export function mayStrip({ repo }: Workspace): boolean {
  return lossyDrivers(repo.config).size > 0;
}

/** Those of the files that staging and checking out again would not give back. */
export async function strippedAmong(ws: Workspace, worktree: Worktree, paths: readonly string[]): Promise<Stripped[]> {
  const filtered = await pathsFilteredBy(worktree.git, lossyDrivers(ws.repo.config), paths);
  if (filtered.length === 0) return [];
  const disk = new Disk(worktree);
  const suspects = new Map<string, Oid>();
  for (const path of filtered) {
    const file = disk.read(path);
    if (file && file.mode !== MODE.symlink) suspects.set(path, ws.store.idOf('blob', file.data));
  }
  const states = await indexStates(ws, worktree, [...suspects.keys()]);
  const indexed = (path: string): TreeEntry | undefined => governingEntry(states.get(path)?.entries ?? []);
  const dropThoseHeldBy = async (entryAt: (path: string) => TreeEntry | undefined): Promise<void> => {
    const stored = new Map<string, TreeEntry>();
    for (const [path, oid] of suspects) {
      const entry = entryAt(path);
      if (entry?.oid === oid) suspects.delete(path);
      else if (entry && isRegularFile(entry)) stored.set(path, entry);
    }
    const missing = new Set(await ws.store.missing([...stored.values()].map(({ oid }) => oid)));
    const present = new Map([...stored].filter(([, { oid }]) => !missing.has(oid)));
    for (const path of await writtenExactly(ws, worktree, present, (each) => suspects.get(each))) suspects.delete(path);
  };

  await dropThoseHeldBy(indexed);
  const staged = await entriesAsStaged(
    worktree.git,
    [...suspects.keys()].map((path) => ({ path, indexed: indexed(path) })),
  );
  const isUnchanged = (path: string): boolean => staged.get(path)?.oid === indexed(path)?.oid;
  await dropThoseHeldBy((path) => (isUnchanged(path) ? undefined : staged.get(path)));

  snapshotFiles(ws, worktree, states, [...suspects.keys()]);
  return [...states].flatMap(([path, { file, ...index }]): Stripped[] => {
    if (!file) return [];
    const [entry] = index.entries;
    return [
      { path, state: { ...index, file }, unchangedFrom: entry?.stage === 0 && isUnchanged(path) ? entry : undefined },
    ];
  });
}
