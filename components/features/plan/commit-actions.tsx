import { withStagedChanges } from '../../../src/app/commands/amend.ts';
import { editMessage } from '../../../src/app/editor.ts';
import { partOfStep, pathsOfStep } from '../../../src/app/queries/inspect.ts';
import { finalMessage } from '../../../src/plan/edit/compile.ts';
import { reword, setAction, split, type Edited } from '../../../src/plan/edit/edits.ts';
import type { CommitNode, Draft } from '../../../src/plan/edit/draft.ts';
import type { RunOptions } from '../../../src/model/request.ts';
import type { Actions } from '../../keymap.ts';
import type { Shell } from '../../shell/shell.ts';
import { Menu } from '../../widgets/menu.tsx';
import { viewCommit } from '../commit/view-commit.tsx';
import { actionWord } from './rows.ts';

export interface Editing {
  shell: Shell;
  draft: Draft;
  options: RunOptions;
  /** `onDone` is not called for an edit that is refused, or that the user does not confirm. */
  apply: (edited: Edited, onDone?: () => void) => void;
}

/** What the keys do to the commit under the cursor. */
export function commitActions(node: CommitNode, { shell, draft, options, apply }: Editing): Actions<'plan'> {
  const { session } = shell;
  const { id, step } = node;
  const { mode } = draft.plan;

  async function rewordInEditor(): Promise<void> {
    const { owner, message } = finalMessage(draft, id);
    const edited = await editMessage(shell.actionSession, message, options.verify);
    if (edited === undefined) shell.say('The message stays as it was.');
    else apply(reword(draft, owner, edited));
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
    edit: () => apply(setAction(draft, id, node.action === 'edit' ? 'pick' : 'edit')),
    reword: {
      run: rewordInEditor,
      unless:
        step.kind === 'revert'
          ? 'a revert gets its message from the commit'
          : actionWord(node) === 'drop' && 'the commit is being dropped',
    },
    split: askForFiles,
    amend: {
      run: async () => apply(await withStagedChanges(session, draft, id)),
      unless: (mode === 'advance' || mode === 'revert') && `--${mode} only copies commits`,
    },
    view: () => viewCommit(shell, { oid: step.commit, subject: step.subject }),
  };
}
