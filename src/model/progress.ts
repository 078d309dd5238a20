import type { CommitSummary } from './objects.ts';

export const PHASE_TITLES = {
  fetching: 'Fetching',
  downloading: 'Fetching missing objects',
  comparing: 'Finding merged commits',
  replaying: 'Replaying',
  running: 'Running',
  writing: 'Writing objects',
  updating: 'Updating branches and files',
  pushing: 'Pushing',
  asking: 'Asking the forge',
  submitting: 'Writing pull requests',
  exporting: 'Writing patches',
} as const;

export type Phase = keyof typeof PHASE_TITLES;

export interface Tally {
  done: number;
  total: number;
}

export interface ProgressEvent {
  phase: Phase;
  /** Absent where a phase cannot be counted. */
  tally?: Tally;
  detail?: string;
  /** Until the next event, git may ask for a password, so nothing may be drawn on the terminal. */
  mayPrompt?: boolean;
  branches?: readonly (Tally & { name: string })[];
  current?: CommitSummary & { branch: string };
}

/** How a caller follows a slow operation and cancels it. */
export interface Watch {
  onProgress?: (event: ProgressEvent) => void;
  signal?: AbortSignal;
  /** Receives what hooks and commands print. */
  onOutput?: (output: Buffer) => void;
  /** Wraps work during which another program may ask for a password, so that a screen can step aside. */
  lendTerminal?: <T>(work: () => Promise<T>) => Promise<T>;
}

export function withTerminal<T>(watch: Watch, work: () => Promise<T>): Promise<T> {
  return watch.lendTerminal ? watch.lendTerminal(work) : work();
}
