import { editMessage } from '../../../src/app/editor.ts';
import { finalMessage } from '../../../src/plan/edit/compile.ts';
import { reword, setAction, type Edited } from '../../../src/plan/edit/edits.ts';
import type { CommitNode, Draft } from '../../../src/plan/edit/draft.ts';
import type { RunOptions } from '../../../src/model/request.ts';
import type { Actions } from '../../keymap.ts';
import type { Shell } from '../../shell/shell.ts';
import { viewCommit } from '../commit/view-commit.tsx';
import { partActions } from './part-actions.tsx';
import { actionWord } from './rows.ts';
import type { EarlierCommits } from './use-earlier-commits.ts';

export interface Editing {
  shell: Shell;
  draft: Draft;
  earlier: EarlierCommits | undefined;
  options: RunOptions;
  /** `onDone` is not called for an edit that is refused, or that the user does not confirm. */
  apply: (edited: Edited, onDone?: () => void) => void;
}

/** What the keys do to the commit under the cursor. */
export function commitActions(node: CommitNode, { shell, draft, options, apply }: Editing): Actions<'plan'> {
  const { id, step } = node;

  async function rewordInEditor(): Promise<void> {
    const { owner, message } = finalMessage(draft, id);
    const edited = await editMessage(shell.actionSession, message, options.verify);
    if (edited === undefined) shell.say('The message stays as it was.');
    else apply(reword(draft, owner, edited));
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
    ...partActions(node, { shell, draft, options, apply }),
    view: () => viewCommit(shell, { oid: step.commit, subject: step.subject }),
  };
}
