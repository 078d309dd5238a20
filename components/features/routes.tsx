import { doctor } from '../../src/app/commands/doctor.ts';
import { performPush, proposePush, pushReport } from '../../src/app/commands/push.ts';
import { invert } from '../../src/app/commands/undo.ts';
import { ConflictSession } from '../../src/app/conflict-session.ts';
import type { Entry } from '../../src/app/entry.ts';
import { Stacks } from '../../src/app/queries/wizard.ts';
import type { Report } from '../../src/model/report.ts';
import type { PlanOptions, RunOptions } from '../../src/model/request.ts';
import type { Shell } from '../shell/shell.ts';
import { BranchesScreen } from './branches/branches-screen.tsx';
import { ConflictScreen } from './conflict/conflict-screen.tsx';
import { DoctorScreen } from './doctor/doctor-screen.tsx';
import type { Navigation } from './navigation.ts';
import { ConfirmScreen } from './outcome/confirm-screen.tsx';
import { DoneScreen } from './outcome/done-screen.tsx';
import { PlanScreen } from './plan/plan-screen.tsx';
import { readResetTargets } from './reset/read-targets.ts';
import { ResetScreen } from './reset/reset-screen.tsx';

const ENDED_ELSEWHERE: Report = { outcome: 'idle', summary: 'The replay was ended in another window.', warnings: [] };

/** The stacks may have been read already, while the screens were loading. */
export function routes(shell: Shell, options: PlanOptions & RunOptions, readAhead?: Promise<Stacks>): Navigation {
  const { session } = shell;
  let unusedStacks = readAhead;
  const go: Navigation = {
    async branches() {
      if (!unusedStacks) await session.refresh();
      const reading = unusedStacks ?? Stacks.read(session, options.except);
      unusedStacks = undefined;
      const stacks = await reading;
      shell.dispatch({ type: 'enter-wizard' });
      shell.startOver(<BranchesScreen stacks={stacks} options={options} />);
    },
    plan: (proposal, draft, given) => shell.open(<PlanScreen proposal={proposal} draft={draft} options={given} />),
    async stop(output = []) {
      if (shell.state.layers.length > 0 && !session.isStopped) {
        shell.dispatch({ type: 'examined', report: ENDED_ELSEWHERE });
        return shell.quit();
      }
      const conflictSession = await ConflictSession.open(session);
      const conflicts = await conflictSession.conflicts();
      shell.startOver(<ConflictScreen conflictSession={conflictSession} conflicts={conflicts} output={output} />);
    },
    confirm: (confirmation) => shell.open(<ConfirmScreen {...confirmation} />),
    async carryOut(work) {
      shell.showProgress();
      const report = await work();
      const output = shell.activity?.output ?? [];
      shell.dispatch({ type: 'carried-out', report });
      if (report.outcome !== 'stopped')
        return shell.startOver(<DoneScreen report={{ ...report, warnings: shell.state.warnings }} output={output} />);
      await go.stop(output);
      if (report.warnings.length) shell.say(report.warnings.join('; '));
    },
    async push(branches) {
      const request = { branches, verify: options.verify };
      const proposal = await proposePush(session, request);
      if (proposal.pushes.length === 0) return shell.say(['Nothing to push.', ...proposal.warnings].join(' '));
      go.confirm({
        title: 'Push',
        preview: pushReport(proposal, false),
        perform: () => performPush(session, proposal, request),
      });
    },
    async undo(id) {
      const request = { direction: 'undo' as const, id };
      const preview = await invert(session, { ...request, dryRun: true });
      if (preview.outcome === 'idle') return shell.say(preview.summary);
      go.confirm({ title: 'Undo', preview, perform: () => invert(session, request) });
    },
    async reset(mode, target) {
      shell.open(<ResetScreen mode={mode} {...await readResetTargets(session, target)} />);
    },
    async doctor(given) {
      const report = given ?? (await doctor(session, {}));
      shell.dispatch({ type: 'examined', report });
      shell.open(<DoctorScreen report={report} />);
    },
  };
  return go;
}

export function enter(go: Navigation, entry: Entry): void | Promise<void> {
  switch (entry.screen) {
    case 'wizard':
      return go.branches();
    case 'plan':
      return go.plan(entry.proposal, entry.draft, entry.options);
    case 'confirm':
      return go.confirm(entry.confirmation);
    case 'stop':
      return go.stop();
    case 'reset':
      return go.reset(entry.mode, entry.target);
    case 'doctor':
      return go.doctor(entry.report);
  }
}
