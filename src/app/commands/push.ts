import type { Effect } from '../../model/effects.ts';
import { ReplantError } from '../../model/errors.ts';
import { shortRefName } from '../../model/refs.ts';
import { refReport, type ChangeReport } from '../../model/report.ts';
import { execute } from '../../transaction/executor.ts';
import { reflogMessage } from '../../transaction/reflog-messages.ts';
import { pushBranches, type Push } from '../../remote/push.ts';
import { listed } from '../../text/display.ts';
import { branchNames } from '../reports/replay-reports.ts';
import { movesARef, type Prepared } from '../prepared.ts';
import type { Session } from '../session.ts';

import { proposePush, type PushProposal, type PushRequest } from '../push-proposal.ts';

export function pushReport({ pushes, warnings }: PushProposal, done: boolean): ChangeReport {
  const remotes = listed([...new Set(pushes.map(({ remote }) => remote))]);
  return {
    kind: 'change',
    outcome: done ? 'done' : 'forecast',
    summary: pushes.length
      ? `${done ? 'Pushed' : 'Would push'} ${branchNames(pushes)} to ${remotes}.`
      : 'Nothing to push.',
    refs: pushes.map(({ remote, ...update }) => ({ ...refReport(update), remote })),
    warnings,
  };
}

export function performPush(
  session: Session,
  proposal: PushProposal,
  { verify = true }: PushRequest,
): Promise<ChangeReport> {
  const { ws, watch } = session;
  return session.locked(async () => {
    const sent: Push[] = [];
    for (const remote of new Set(proposal.pushes.map((push) => push.remote))) {
      const pushes = proposal.pushes.filter((push) => push.remote === remote);
      await ws.refresh();
      const moved = pushes.find((push) => ws.refs.get(push.ref)?.oid !== push.new);
      if (moved) throw new ReplantError(`${shortRefName(moved.ref)} has moved in the meantime`, 'Push again.');
      await pushBranches(ws, remote, pushes, verify, watch).catch((error: unknown) => {
        if (!sent.length || !(error instanceof ReplantError)) throw error;
        throw new ReplantError(`${error.message} (${branchNames(sent)} did go to another remote)`, error.hint);
      });
      sent.push(...pushes);
      const setting = (key: string, value: string): Effect => ({
        kind: 'setting',
        key,
        before: ws.repo.config.all(key),
        after: [value],
      });
      const first = pushes
        .filter(({ old }) => old === null)
        .flatMap(({ ref }) => [
          setting(`branch.${shortRefName(ref)}.remote`, remote),
          setting(`branch.${shortRefName(ref)}.merge`, ref),
        ]);
      if (first.length) await execute(ws, { title: reflogMessage('push'), first, refs: [], last: [], traceless: true });
    }
    await ws.refresh();
    return pushReport(proposal, true);
  });
}

export async function preparePush(session: Session, request: PushRequest): Promise<Prepared<ChangeReport>> {
  const proposal = await proposePush(session, request);
  return {
    title: 'Push',
    preview: () => Promise.resolve(pushReport(proposal, false)),
    apply: (applying) => performPush(applying, proposal, request),
    changesAnything: movesARef,
  };
}
