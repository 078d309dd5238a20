import type { DoctorReport, Report } from '../model/report.ts';
import type { PlanOptions, ResetMode, RunOptions } from '../model/request.ts';
import type { Draft } from '../plan/edit/draft.ts';
import type { PreparedAbsorb } from './commands/absorb.ts';
import type { PreparedPlan } from './prepared-plan.ts';
import type { Prepared } from './prepared.ts';
import type { Stacks } from './queries/wizard.ts';

/** Where the screens open. */
export type Entry =
  | { screen: 'wizard'; options: PlanOptions & RunOptions; stacks: Promise<Stacks> }
  | { screen: 'plan'; prepared: PreparedPlan; draft: Draft }
  | { screen: 'absorb'; prepared: PreparedAbsorb }
  | { screen: 'split'; commit: string; firstMessage?: string; options: PlanOptions & RunOptions }
  | { screen: 'confirm'; prepared: Prepared; preview: Report }
  /** `paths` are the conflicts that the user named, from the worktree's root. */
  | { screen: 'stop'; paths?: string[] }
  | { screen: 'history' }
  | { screen: 'reset'; mode: ResetMode; target?: string }
  | { screen: 'doctor'; report: DoctorReport };
