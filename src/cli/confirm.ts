/** Whether a command forecasts, shows its plan and waits, or goes straight ahead. */
import { editable, edited, perform, preview, printUpdates, type Proposal } from '../app/commands/replay.ts';
import type { Confirmation, Entry } from '../app/entry.ts';
import type { Report } from '../model/report.ts';
import { compile } from '../plan/edit/compile.ts';
import type { Draft } from '../plan/edit/draft.ts';
import type { Call } from './command.ts';
import { planOptions, runOptions } from './requests.ts';

export function changesRefs({ given }: Call): boolean {
  return !given.flag('dry-run') && given.value('ref-action') !== 'print';
}

export async function runProposal(call: Call, proposal: Proposal, ready?: Draft): Promise<Report | Entry> {
  const { session, given } = call;
  const options = runOptions(given);
  const opensEditor = call.asks && changesRefs(call) && !proposal.nothing;
  // As in git, rebase.autoSquash applies only where the plan is there to be edited.
  const autosquash =
    given.flag('autosquash') ?? (opensEditor || given.command === 'edit' ? session.flag('rebase.autoSquash') : false);
  const shaping = { ...planOptions(given), autosquash };
  if (opensEditor)
    return { screen: 'plan', proposal, draft: ready ?? (await editable(session, proposal.plan, shaping)), options };
  const final = ready ? { ...proposal, plan: compile(ready) } : await edited(session, proposal, shaping);
  if (given.flag('dry-run')) return preview(session, final, options);
  return changesRefs(call) ? perform(session, final, options) : printUpdates(session, final, options);
}

/** A command that is ready to go, and can say beforehand what it would do. */
export interface PreparedCommand {
  title: string;
  preview: () => Promise<Report>;
  apply: Confirmation['perform'];
  /** By default, only a preview in which a ref moves is worth a question. */
  isWorthAsking?: (preview: Report) => boolean;
}

function movesARef({ refs = [] }: Report): boolean {
  return refs.length > 0;
}

export async function runPrepared({ given, asks }: Call, command: PreparedCommand): Promise<Report | Entry> {
  const { title, apply, isWorthAsking = movesARef } = command;
  if (given.flag('dry-run')) return command.preview();
  const shown = asks ? await command.preview() : undefined;
  if (!shown || !isWorthAsking(shown)) return apply();
  return { screen: 'confirm', confirmation: { title, preview: shown, perform: apply } };
}
