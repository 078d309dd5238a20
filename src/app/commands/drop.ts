import { setAction } from '../../plan/edit/edits.ts';
import type { PreparedPlan } from '../prepared-plan.ts';
import type { Session } from '../session.ts';
import { CommitEdit, type EditOptions } from './commit-edit.ts';

/** A merge takes with it the commits that only it brought in. */
export async function prepareDrop(session: Session, commit: string, options: EditOptions): Promise<PreparedPlan> {
  const edit = await CommitEdit.start(session, 'drop', commit, options);
  return edit.prepared(setAction(edit.draft, edit.node.id, 'drop'));
}
