/** The keys that act on one commit of a branch. */
import type { CommitSummary } from '../../../src/model/objects.ts';
import type { Action, Actions } from '../../keymap.ts';
import { amendCommit, dropCommit, movePartOfCommit, rewordCommit, splitCommit } from '../commit/commit-edits.tsx';
import { viewCommit } from '../commit/view-commit.tsx';
import { askForNewBranch } from './branch-actions.tsx';
import type { Home } from './home-context.ts';

export function commitActions(home: Home, commit: CommitSummary): Actions<'commits'> {
  const { shell, go, options, row } = home;
  const unless = row?.kind === 'base' && `${row.name} is a base, and its commits are not yours to change`;
  const edit = (open: typeof splitCommit): Action => ({ run: () => open(shell, go, commit.oid, options), unless });
  return {
    view: () => viewCommit(shell, commit),
    split: edit(splitCommit),
    reword: edit(rewordCommit),
    drop: edit(dropCommit),
    amend: edit(amendCommit),
    'move-part': edit(movePartOfCommit),
    create: {
      run: () => askForNewBranch(home, `Name of a new branch that ends at "${commit.subject}"`, { at: commit.oid }),
      unless,
    },
  };
}
