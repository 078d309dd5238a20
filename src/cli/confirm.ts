/** Whether a prepared command forecasts, shows its plan and waits, or goes straight ahead. */
import type { Entry } from '../app/entry.ts';
import type { PreparedPlan } from '../app/prepared-plan.ts';
import { offered, type Prepared } from '../app/prepared.ts';
import type { Report } from '../model/report.ts';
import type { Call } from './command.ts';
import { planOptions } from './requests.ts';

export function changesRefs({ given }: Call): boolean {
  return !given.flag('dry-run') && given.value('ref-action') !== 'print';
}

export async function runPrepared({ session, given, asks }: Call, prepared: Prepared): Promise<Report | Entry> {
  if (given.flag('dry-run')) return prepared.preview(session);
  const offer = asks ? await offered(session, prepared) : undefined;
  if (offer?.prepared.changesAnything(offer.preview)) return { screen: 'confirm', ...offer };
  return prepared.apply(session);
}

/** A plan is shown in the plan editor, in place of a question. */
export async function runPlan(call: Call, prepared: PreparedPlan): Promise<Report | Entry> {
  const { session, given } = call;
  const opensEditor = call.asks && changesRefs(call) && !prepared.proposal.nothing;
  // As in git, rebase.autoSquash applies only where the plan is there to be edited.
  const autosquash =
    given.flag('autosquash') ?? (opensEditor || given.command === 'edit' ? session.flag('rebase.autoSquash') : false);
  const shaping = { ...planOptions(given), autosquash };
  if (opensEditor) return { screen: 'plan', prepared, draft: await prepared.toDraft(session, shaping) };
  const shaped = await prepared.shaped(session, shaping);
  if (!given.flag('dry-run') && given.value('ref-action') === 'print') return shaped.printUpdates(session);
  return runPrepared({ ...call, asks: false }, shaped);
}
