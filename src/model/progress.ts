import type { CommitSummary } from './objects.ts';

export type Phase = 'planning' | 'comparing' | 'replaying' | 'writing' | 'updating';

export const PHASE_TITLES: Record<Phase, string> = {
  planning: 'Reading the range',
  comparing: 'Finding merged commits',
  replaying: 'Replaying',
  writing: 'Writing objects',
  updating: 'Updating branches and files',
};

export interface Tally {
  done: number;
  total: number;
}

export interface ProgressEvent {
  phase: Phase;
  /** Absent where a phase cannot be counted. */
  tally?: Tally;
  branches?: readonly (Tally & { name: string })[];
  current?: CommitSummary & { branch: string };
}

/** How a caller follows a slow operation and cancels it. */
export interface Watch {
  onProgress?: (event: ProgressEvent) => void;
  signal?: AbortSignal;
}
