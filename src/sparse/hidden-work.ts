/** Finds changes outside the cone that a plain `git reset` took out of the index and put nowhere. */
import type { Cone } from '../git/cone.ts';
import { hasWholeTreeCache } from '../git/index-file.ts';
import { changedFiles, type PathChange } from '../git/objects/trees.ts';
import { readReflog } from '../git/reflog.ts';
import { isRegularFile, pathsOf, type Oid, type TreeEntry } from '../model/objects.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { Disk } from '../worktree/disk.ts';

const ENTRIES_SEARCHED = 30;
const FILES_COMPARED = 20;

export interface HiddenChange {
  path: string;
  /** What a full checkout would still have on disk. */
  lost: TreeEntry | undefined;
  /** What the reset put in the index. */
  left: TreeEntry | undefined;
  from: Oid;
  time: number;
  /** No file in the cone shows that the reset was a mixed one. */
  unsure: boolean;
}

/** The reflog does not name the mode, but the files in the cone show it: a mixed reset leaves them as they were. */
async function keptFiles(ws: Workspace, inside: readonly PathChange[]): Promise<boolean | undefined> {
  const disk = new Disk(ws.repo.here);
  const linesOf = (data: Buffer | undefined): Set<string> => new Set(data?.toString('latin1').split(/\r?\n/));
  const read = async (entry: TreeEntry | undefined): Promise<Set<string>> =>
    linesOf(entry && isRegularFile(entry) ? await ws.store.read(entry.oid, 'blob') : undefined);
  let votes = 0;
  for (const { path, before, after } of inside.slice(0, FILES_COMPARED)) {
    const old = await read(before);
    const next = await read(after);
    const now = linesOf(disk.read(path)?.data);
    const onlyIn = (a: Set<string>, b: Set<string>): string[] => [...a].filter((line) => !b.has(line));
    const [earlier, later] = [onlyIn(old, next), onlyIn(next, old)];
    const countOnDisk = (lines: string[]): number => lines.filter((line) => now.has(line)).length;
    // Lines of the old commit that are still there, and lines of the new one that are not, speak for a mixed reset.
    votes += Math.sign(2 * countOnDisk(earlier) - earlier.length + later.length - 2 * countOnDisk(later));
  }
  return votes === 0 ? undefined : votes > 0;
}

export async function hiddenWork(ws: Workspace, cone: Cone): Promise<HiddenChange[]> {
  const { store } = ws;
  const reflog = await readReflog(ws.git, 'HEAD', ENTRIES_SEARCHED);
  const hidden = new Map<string, HiddenChange>();
  for (const [n, { oid, message, time }] of reflog.entries()) {
    const from = reflog[n + 1]?.oid;
    if (message.startsWith('commit') || from === oid) continue;
    if (!message.startsWith('reset:') || from === undefined) break;
    const changes = await changedFiles(store, await store.treeOf(from), await store.treeOf(oid));
    const outside = await cone.outside(pathsOf(changes));
    const kept = await keptFiles(
      ws,
      changes.filter(({ path }) => !outside.has(path)),
    );
    // A sparse index always has its cache whole.
    const wroteFiles = n === 0 && !cone.config.flag('index.sparse') && hasWholeTreeCache(ws.repo.here.gitDir);
    if (kept === false || (kept === undefined && wroteFiles)) break;
    for (const { path, before, after } of changes.filter((change) => outside.has(change.path))) {
      const later = hidden.get(path);
      hidden.set(path, {
        path,
        lost: before,
        left: later ? later.left : after,
        from,
        time: later?.time ?? time,
        unsure: kept === undefined,
      });
    }
  }
  return [...hidden.values()];
}
