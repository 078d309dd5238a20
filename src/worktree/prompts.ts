/**
 * A checkout is shielded from Ctrl-C, which also cuts it off from the terminal. One that runs a filter or fetches
 * objects may need a password, so it keeps the terminal. Ctrl-C then ends it like any other failure, and it is taken back.
 */
import { pathsFilteredBy, smudgeDrivers } from '../git/filters.ts';
import { platform } from '../git/platform.ts';
import type { Git } from '../git/process.ts';
import { isRegularFile, pathsOf, type TreeEntry } from '../model/objects.ts';
import { withTerminal } from '../model/progress.ts';
import type { Workspace } from '../workspace/workspace.ts';

export type WrittenFile = TreeEntry & { path: string };

async function mayPrompt(ws: Workspace, git: Git, list: () => Promise<readonly WrittenFile[]>): Promise<boolean> {
  const drivers = smudgeDrivers(ws.repo.config);
  const { promisor } = ws.store;
  if ((drivers.size === 0 && !promisor) || !platform.hasTerminal()) return false;
  const files = (await list()).filter(isRegularFile);
  // git is asked about the attributes that are in place, which the checkout may replace.
  if (drivers.size > 0 && files.some(({ path }) => /(?:^|\/)\.gitattributes$/.test(path))) return true;
  if ((await pathsFilteredBy(git, drivers, pathsOf(files))).length > 0) return true;
  return promisor !== undefined && (await Promise.all(files.map(({ oid }) => promisor.isPresent(oid)))).includes(false);
}

/** `list` gives the files that `checkOut` may write. It is called only where it matters. */
export async function allowingPrompts(
  ws: Workspace,
  git: Git,
  list: () => Promise<readonly WrittenFile[]>,
  checkOut: (git: Git) => Promise<void>,
): Promise<void> {
  if (!(await mayPrompt(ws, git, list))) return checkOut(git);
  return withTerminal(ws.watch, () => {
    ws.watch.onProgress?.({ phase: 'updating', mayPrompt: true });
    return checkOut(git.withTerminal());
  });
}
