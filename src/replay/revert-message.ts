import { withoutLeadingBlankLines } from '../git/objects/commit-format.ts';
import { messagesInUtf8 } from '../git/objects/reencode.ts';
import type { ObjectStore } from '../git/objects/store.ts';
import { required } from '../model/errors.ts';
import type { StepOf } from '../model/plan.ts';

/** As in git, only the first line of the reverted message is quoted, even where its subject runs on. */
export function revertMessageFrom({ commit, from }: StepOf<'revert'>, reverted: string, isMerge: boolean): string {
  const [line = ''] = withoutLeadingBlankLines(reverted).split('\n', 1);
  const [, undone] = /^Revert (?!"Revert ")(".*)$/s.exec(line) ?? [];
  const against = isMerge && from ? `, reversing\nchanges made to ${from}` : '';
  return `${undone ? `Reapply ${undone}` : `Revert "${line}"`}\n\nThis reverts commit ${commit}${against}.\n`;
}

/** In UTF-8. */
export async function revertMessage(store: ObjectStore, step: StepOf<'revert'>): Promise<string> {
  const { parents } = await store.commit(step.commit);
  const messages = await messagesInUtf8(store, [step.commit]);
  return revertMessageFrom(step, required(messages.get(step.commit), 'message'), parents.length > 1);
}
