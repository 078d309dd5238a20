/**
 * An autostash is a commit in the shape of `git stash`'s, whose message also lists the index's flags. Where a checkout
 * would not give a file's exact bytes, these are in a second parent of the index commit, which `git stash pop` ignores.
 */
import * as v from 'valibot';
import { changedFiles, editTree } from '../git/objects/trees.ts';
import { readRef } from '../git/refs.ts';
import type { Worktree } from '../git/repository.ts';
import type { DiskFile, Flags } from '../model/effects.ts';
import { ReplantError } from '../model/errors.ts';
import { isRegularFile, MODE, type Oid, type TreeEntry } from '../model/objects.ts';
import { nowInSeconds } from '../text/time.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { writtenExactly } from './checkout.ts';
import { Disk } from './disk.ts';
import { flaggedFiles, hasFlags } from './flagged.ts';
import { entriesFromDisk, type PathStates } from './path-states.ts';

const FLAGS_LINE = 'Index-flags: ';
const flagList = v.array(
  v.tuple([
    v.string(),
    v.object({ flag: v.optional(v.picklist(['skip', 'intent'])), assumed: v.optional(v.boolean()) }),
  ]),
);

export interface Stash {
  commit: Oid;
  /** The commit of the staged versions, which is the second parent, and that of the exact bytes. */
  beneath: Oid[];
}

async function flagsOf(ws: Workspace, worktree: Worktree, current: PathStates): Promise<[string, Flags][]> {
  const flags = new Map<string, Flags>();
  for (const each of await flaggedFiles(ws, worktree)) if (hasFlags(each.flags)) flags.set(each.path, each.flags);
  for (const [path, { flag }] of current) if (flag === 'intent') flags.set(path, { flag });
  return [...flags];
}

/** The snapshots that differ from a checkout of what would be staged for them. */
async function beyondCheckout(
  ws: Workspace,
  worktree: Worktree,
  current: PathStates,
  asStaged: ReadonlyMap<string, TreeEntry>,
): Promise<[string, DiskFile][]> {
  const regular = new Map([...asStaged].filter(([, entry]) => isRegularFile(entry)));
  const same = await writtenExactly(ws, worktree, regular, (path) => current.get(path)?.file?.oid);
  return [...current].flatMap(([path, { file }]) =>
    file && regular.has(path) && !same.has(path) ? [[path, file]] : [],
  );
}

/** `current` holds raw snapshots of every path that differs from `tree`. `git stash create` would miss some. */
export async function writeStash(ws: Workspace, worktree: Worktree, tree: Oid, current: PathStates): Promise<Stash> {
  const { store } = ws;
  const disk = new Disk(worktree);
  const onDisk = await entriesFromDisk(worktree, current, [...current.keys()]);
  const staged = new Map<string, TreeEntry | undefined>();
  const files = new Map<string, TreeEntry | undefined>();
  for (const [path, { entries, flag }] of current) {
    const [entry] = entries;
    const isNotCheckedOut = flag === 'skip' && !disk.stat(path) && disk.blockerOf(path) === undefined;
    staged.set(path, entry);
    files.set(path, onDisk.get(path) ?? (isNotCheckedOut || entry?.mode === MODE.submodule ? entry : undefined));
  }
  const head = await readRef(worktree.git, 'HEAD');
  if (!head)
    throw new ReplantError(
      'changes cannot be stashed on a branch that has no commit yet',
      'Commit them, or move them away.',
    );
  const flags = await flagsOf(ws, worktree, current);
  const message = flags.length ? `autostash\n\n${FLAGS_LINE}${JSON.stringify(flags)}\n` : 'autostash\n';
  const now = nowInSeconds();
  const inexact = await beyondCheckout(ws, worktree, current, onDisk);
  const exact = inexact.length
    ? [store.addCarrier(await editTree(store, store.emptyTree, inexact), [], 'exact bytes of the autostash\n', now)]
    : [];
  const index = store.addCarrier(
    await editTree(store, tree, staged),
    [head, ...exact],
    'index of the autostash\n',
    now,
  );
  const commit = store.addCarrier(await editTree(store, tree, files), [head, index], message, now);
  return { commit, beneath: [index, ...exact] };
}

/** Only those that a checkout would not give. A stash of plain git or of an earlier release has none. */
export async function exactFilesInStash({ store }: Workspace, stash: Oid): Promise<Map<string, DiskFile>> {
  const [, index] = (await store.commit(stash)).parents;
  const exact = index && (await store.commit(index)).parents[1];
  const files = exact ? await changedFiles(store, store.emptyTree, await store.treeOf(exact)) : [];
  return new Map(files.flatMap(({ path, after }) => (after ? [[path, { ...after, raw: true }] as const] : [])));
}

/** A stash that plain git made lists none. */
export function flagsInStash(message: string): Map<string, Flags> {
  const line = message.split('\n').find((each) => each.startsWith(FLAGS_LINE));
  return new Map(line === undefined ? [] : v.parse(flagList, JSON.parse(line.slice(FLAGS_LINE.length))));
}
