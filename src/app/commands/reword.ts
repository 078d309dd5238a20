import { reword } from '../../plan/edit/edits.ts';
import { editMessage } from '../editor.ts';
import type { PreparedPlan } from '../prepared-plan.ts';
import type { Session } from '../session.ts';
import { acceptedMessage } from '../typed-message.ts';
import { CommitEdit, type EditOptions } from './commit-edit.ts';

/** With no message, it opens git's editor. */
export async function prepareReword(
  session: Session,
  commit: string,
  message: string | undefined,
  options: EditOptions,
): Promise<PreparedPlan> {
  const edit = await CommitEdit.start(session, 'reword', commit, options);
  const { id, text } = edit.node;
  const wanted =
    message === undefined
      ? await editMessage(session, text, options.verify)
      : await acceptedMessage(session, message, options.verify);
  if (wanted === undefined || wanted === text) return edit.idle('the message stays as it was');
  return edit.prepared(reword(edit.draft, id, wanted));
}
