import { createContext, useContext } from 'react';
import { required } from '../../src/model/errors.ts';
import type { Confirmation } from '../../src/app/entry.ts';
import type { Proposal } from '../../src/app/commands/replay.ts';
import type { Draft } from '../../src/plan/edit/draft.ts';
import type { Report } from '../../src/model/report.ts';
import type { ResetMode, RunOptions } from '../../src/model/request.ts';

/** The ways from one screen to another, so that no screen has to import the ones that lead back to it. */
export interface Navigation {
  branches(): Promise<void>;
  plan(proposal: Proposal, draft: Draft, options: RunOptions): void;
  stop(output?: readonly string[]): Promise<void>;
  confirm(confirmation: Confirmation): void;
  /** Shows the progress of something that changes the repository, and then where it ended. */
  carryOut(work: () => Promise<Report>): Promise<void>;
  push(branches: string[]): Promise<void>;
  undo(id?: string): Promise<void>;
  reset(mode: ResetMode, target?: string): Promise<void>;
  doctor(report?: Report): Promise<void>;
}

export const NavigationContext = createContext<Navigation | undefined>(undefined);

export function useNavigation(): Navigation {
  return required(useContext(NavigationContext), 'navigation');
}
