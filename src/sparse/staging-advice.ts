import type { Worktree } from '../git/repository.ts';
import type { PathTransition } from '../model/effects.ts';
import { shellLine } from '../text/shell.ts';
import { Disk } from '../worktree/disk.ts';

const MOST_PATHS_IN_A_COMMAND = 30;
const WHY = '"git add -A" skips files outside the cone.';

/** How to stage changes outside the cone, once these transitions have made them visible. */
export function stagingAdvice(worktree: Worktree, shown: readonly PathTransition[]): string[] {
  if (shown.length === 0) return [];
  const disk = new Disk(worktree);
  const hasFile = ({ path, after }: PathTransition): boolean =>
    after.file === undefined ? disk.stat(path)?.isDirectory() === false : after.file !== null;
  const files = shown.filter(hasFile).map(({ path }) => (/^:|[*?[\\]/.test(path) ? `:(literal)${path}` : path));
  const deleted = shown.filter((each) => !hasFile(each)).map(({ path }) => path);
  if (files.length === 0 || shown.length > MOST_PATHS_IN_A_COMMAND) {
    return [`${WHY} To stage them with all your other changes: git add --sparse ${files.length ? '-A' : '-u'}`];
  }
  // Outside the cone, git add refuses a pathspec whose file is gone.
  const removal = deleted.length ? ` && ${shellLine(['git', 'update-index', '--force-remove', '--', ...deleted])}` : '';
  return [
    `${WHY} To stage them, from the top directory: ${shellLine(['git', 'add', '--sparse', '--', ...files])}${removal}`,
  ];
}
