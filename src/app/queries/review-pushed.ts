import { ReplantError, throwIfInterrupted } from '../../model/errors.ts';
import { shortRefName } from '../../model/refs.ts';
import type { ReviewReport } from '../../model/report.ts';
import type { SincePush } from '../../model/since-push.ts';
import type { StackBranch } from '../../stack/branch-graph.ts';
import type { Survey } from '../../stack/survey.ts';
import { listed } from '../../text/display.ts';
import { sincePushFacts, sincePushTitle } from '../reports/since-push-wording.ts';
import type { Session } from '../session.ts';
import { changesSincePush } from './since-push/since-push.ts';
import { localBranches, surveyOf } from './survey.ts';

function chosenBranches({ ws }: Session, survey: Survey, named: readonly string[]): StackBranch[] {
  const { currentBranch } = ws.refs;
  const starts = named.length ? named : [currentBranch ?? []].flat();
  const hint = 'Name the branches to review; "git replant status" lists them.';
  if (starts.length === 0) throw new ReplantError('HEAD is detached, so there is no current stack', hint);
  const guarded = starts.find((ref) => survey.branchGraph.protection.covers(ref));
  if (guarded) throw new ReplantError(`${shortRefName(guarded)} is protected, and so is part of no stack`, hint);
  const isStart = ({ ref }: StackBranch): boolean => starts.includes(ref.name);
  const stack = named.length ? undefined : survey.stacks.find((each) => each.some(isStart));
  return stack ?? [...survey.topics, ...survey.held].filter(isStart);
}

function summaryOf(branches: readonly SincePush[]): string {
  const inState = (wanted: SincePush['state']): string =>
    listed(branches.filter(({ state }) => state === wanted).map(({ branch }) => branch));
  const [changed, fresh] = [inState('changed'), inState('new')];
  const sentences = [changed && `Changed since the last push: ${changed}.`, fresh && `Not pushed yet: ${fresh}.`];
  return sentences.filter(Boolean).join(' ') || 'No branch has changed its own work since the last push.';
}

/** The named branches, or else the current stack. */
export async function reviewPushed(session: Session, names: readonly string[]): Promise<ReviewReport> {
  const [named, survey] = await Promise.all([localBranches(session, names), surveyOf(session)]);
  const sincePush: SincePush[] = [];
  for (const branch of chosenBranches(session, survey, named)) {
    throwIfInterrupted(session.watch.signal);
    sincePush.push(await changesSincePush(session, survey, branch));
  }
  const sections = sincePush.map((each) => {
    const facts = sincePushFacts(each).map((line) => `  ${line}`);
    return { title: sincePushTitle(each), text: [facts.join('\n'), each.patch].filter(Boolean).join('\n\n') };
  });
  return { kind: 'review', outcome: 'idle', summary: summaryOf(sincePush), sections, sincePush, warnings: [] };
}
