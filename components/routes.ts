import { ConflictSession } from '../src/app/conflict-session.ts';
import { doctor } from '../src/app/commands/doctor.ts';
import { performPush, proposePush, pushReport } from '../src/app/commands/push.ts';
import { invert } from '../src/app/commands/undo.ts';
import { Stacks } from '../src/app/queries/wizard.ts';
import type { PlanOptions, RunOptions } from '../src/model/request.ts';
import type { Navigation } from './navigation.ts';
import { BranchesScreen } from './screens/branches.tsx';
import { ConflictScreen } from './screens/conflict.tsx';
import { DoctorScreen } from './screens/doctor.tsx';
import { confirmScreen, doneScreen } from './screens/outcome.ts';
import { PlanScreen } from './screens/plan.tsx';
import { ResetScreen } from './screens/reset.tsx';
import type { Ui } from './ui.ts';

/** `stacks` may have been read already, while the screens were loading. */
export function routes(ui: Ui, options: PlanOptions & RunOptions, readAhead?: Promise<Stacks>): Navigation {
  const { session } = ui;
  let stacks = readAhead;
  const go: Navigation = {
    async branches() {
      if (!stacks) await session.refresh();
      const read = stacks ?? Stacks.read(session, options.except);
      stacks = undefined;
      ui.isWizard = true;
      ui.startOver(new BranchesScreen(ui, go, await read, options));
    },
    plan: (proposal, draft, given) => ui.open(new PlanScreen(ui, go, proposal, draft, given)),
    async stop(output = []) {
      if (ui.screen && !session.isStopped) {
        ui.result = { outcome: 'idle', summary: 'The replay was ended in another window.', warnings: [] };
        return ui.quit();
      }
      const conflictSession = await ConflictSession.open(session);
      ui.startOver(new ConflictScreen(ui, go, conflictSession, await conflictSession.conflicts(), output));
    },
    confirm: (confirmation) => ui.open(confirmScreen(ui, go, confirmation)),
    async carryOut(work) {
      const { activity } = ui;
      if (activity) activity.isShown = true;
      ui.changed();
      const report = await work();
      const output = activity?.output ?? [];
      ui.record(report);
      if (report.outcome !== 'stopped')
        return ui.startOver(doneScreen(ui, go, { ...report, warnings: ui.warnings }, output));
      await go.stop(output);
      if (report.warnings.length) ui.say(report.warnings.join('; '));
    },
    async push(branches) {
      const request = { branches, verify: options.verify };
      const proposal = await proposePush(session, request);
      if (proposal.pushes.length === 0) return ui.say(['Nothing to push.', ...proposal.warnings].join(' '));
      go.confirm({
        title: 'Push',
        preview: pushReport(proposal, false),
        perform: () => performPush(session, proposal, request),
      });
    },
    async undo(id) {
      const request = { direction: 'undo' as const, id };
      const preview = await invert(session, { ...request, dryRun: true });
      if (preview.outcome === 'idle') return ui.say(preview.summary);
      go.confirm({ title: 'Undo', preview, perform: () => invert(session, request) });
    },
    reset: async (mode, target) => ui.open(await ResetScreen.read(ui, go, mode, target)),
    doctor: async (report) => ui.open(new DoctorScreen(ui, report ?? (await doctor(session, {})))),
  };
  return go;
}
