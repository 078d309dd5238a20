import type { Draft } from '../plan/edit/draft.ts';
import type { Report } from '../model/report.ts';
import type { PlanOptions, ResetMode, RunOptions } from '../model/request.ts';
import type { Proposal } from './commands/replay.ts';
import type { Stacks } from './queries/wizard.ts';

/** Something to be shown before it is done. */
export interface Confirmation {
  title: string;
  preview: Report;
  perform: () => Promise<Report>;
}

/** Where the screens open. */
export type Entry =
  | { screen: 'wizard'; options: PlanOptions & RunOptions; stacks: Promise<Stacks> }
  | { screen: 'plan'; proposal: Proposal; draft: Draft; options: RunOptions }
  | { screen: 'confirm'; confirmation: Confirmation }
  | { screen: 'stop' }
  | { screen: 'reset'; mode: ResetMode; target?: string }
  | { screen: 'doctor'; report: Report };
