/** A terminal that cannot move its cursor gets the plan as plain text, and a question. */
import { createInterface } from 'node:readline/promises';
import type { Confirmation, Entry } from '../app/entry.ts';
import { defaultRequest } from '../app/queries/wizard.ts';
import { perform, preview, propose, type Proposal } from '../app/commands/replay.ts';
import { reset } from '../app/commands/reset.ts';
import type { Session } from '../app/session.ts';
import { status } from '../app/queries/status.ts';
import { compile } from '../plan/edit/compile.ts';
import { interrupted } from '../model/errors.ts';
import type { Report } from '../model/report.ts';
import type { RunOptions } from '../model/request.ts';
import type { Output } from './output.ts';

async function confirmationFor(session: Session, entry: Entry): Promise<Omit<Confirmation, 'title'> | Report> {
  const ofProposal = async (proposal: Proposal, options: RunOptions): Promise<Omit<Confirmation, 'title'>> => ({
    preview: await preview(session, proposal, options),
    perform: () => perform(session, proposal, options),
  });
  switch (entry.screen) {
    case 'confirm':
      return entry.confirmation;
    case 'plan':
      return ofProposal({ ...entry.proposal, plan: compile(entry.draft) }, entry.options);
    case 'wizard':
      return ofProposal(
        await propose(session, { ...entry.options, ...(await defaultRequest(session)) }),
        entry.options,
      );
    case 'reset': {
      const request = { mode: entry.mode, target: entry.target ?? 'HEAD' };
      return { preview: await reset(session, { ...request, dryRun: true }), perform: () => reset(session, request) };
    }
    case 'stop':
      return status(session);
    case 'doctor':
      return entry.report;
  }
}

export async function askInPlainText(session: Session, entry: Entry, output: Output): Promise<Report> {
  const confirmation = await confirmationFor(session, entry);
  if (!('perform' in confirmation)) return confirmation;
  await output.report(confirmation.preview);
  const reader = createInterface({ input: process.stdin, output: process.stderr, terminal: false });
  const ended = new Promise<string>((resolve) => reader.once('close', () => resolve('no')));
  const answer = await Promise.race([
    reader.question('\nGo on? [Y/n] ', { signal: session.watch.signal }),
    ended,
  ]).finally(() => reader.close());
  if (!/^(?:y|yes|)$/i.test(answer.trim())) throw interrupted();
  return confirmation.perform();
}
