import { withStagedChanges } from '../../../src/app/commands/amend.ts';
import { editMessage } from '../../../src/app/editor.ts';
import { partOfStep, pathsOfStep } from '../../../src/app/queries/inspect.ts';
import { finalMessage } from '../../../src/plan/edit/compile.ts';
import { moveDown, moveToBranch, moveUp, reword, setAction, split, type Edited } from '../../../src/plan/edit/edits.ts';
import type { CommitNode, Draft, DraftAction } from '../../../src/plan/edit/draft.ts';
import type { RunOptions } from '../../../src/model/request.ts';
import type { Actions } from '../../keymap.ts';
import type { Shell } from '../../shell/shell.ts';
import { Menu, type MenuItem } from '../../widgets/menu.tsx';
import { viewCommit } from '../commit/view-commit.tsx';
import { actionWord } from './rows.ts';

interface Editing {
  shell: Shell;
  draft: Draft;
  branches: readonly MenuItem<string>[];
  options: RunOptions;
  apply: (edited: Edited) => void;
}

/** What the keys do to the commit under the cursor. */
export function commitActions(node: CommitNode, { shell, draft, branches, options, apply }: Editing): Actions<'plan'> {
  const { session } = shell;
  const { id, step } = node;
  const { mode } = draft.plan;
  // The key of the action that a commit has already takes it back.
  const toggle = (action: DraftAction): void => apply(setAction(draft, id, node.action === action ? 'pick' : action));

  async function rewordInEditor(): Promise<void> {
    const { owner, message } = finalMessage(draft, id);
    const edited = await editMessage(shell.actionSession, message, options.verify);
    if (edited === undefined) shell.say('The message stays as it was.');
    else apply(reword(draft, owner, edited));
  }

  function askForBranch(): void {
    shell.openOverlay(
      <Menu
        question={`Move "${step.subject}" to the end of which branch?`}
        items={branches}
        onAccept={(branch) => apply(moveToBranch(draft, id, branch))}
      />,
    );
  }

  async function askForFiles(): Promise<void> {
    const paths = await pathsOfStep(session, step);
    if (paths.length < 2) return apply('the commit changes only one file');
    const splitOff = async (first: string[]): Promise<void> => {
      const second = paths.filter((path) => !first.includes(path));
      apply(split(draft, id, await partOfStep(session, step, first), await partOfStep(session, step, second)));
    };
    shell.openOverlay(
      <Menu
        several
        question="Which files go into the first of the two commits?"
        items={paths.map((path) => ({ label: path, value: path }))}
        onAccept={(_first, all) => splitOff(all)}
      />,
    );
  }

  return {
    drop: () => toggle('drop'),
    squash: () => toggle('squash'),
    fixup: () => toggle('fixup'),
    edit: () => toggle('edit'),
    pick: { run: () => toggle('pick'), label: actionWord(node) !== 'pick' && 'pick' },
    reword: {
      run: rewordInEditor,
      unless:
        step.kind === 'revert'
          ? 'a revert gets its message from the commit'
          : actionWord(node) === 'drop' && 'the commit is being dropped',
    },
    'move-down': () => apply(moveDown(draft, id)),
    'move-up': () => apply(moveUp(draft, id)),
    'move-to': { run: askForBranch, unless: branches.length < 2 && 'the plan has only one branch' },
    split: askForFiles,
    amend: {
      run: async () => apply(await withStagedChanges(session, draft, id)),
      unless: (mode === 'advance' || mode === 'revert') && `--${mode} only copies commits`,
    },
    view: () => viewCommit(shell, { oid: step.commit, subject: step.subject }),
  };
}
