import type { Repo } from '../repo.js';

interface Hosted {
  approve(number: number): Promise<void>;
  setChecks(oid: string, state: 'success' | 'failure' | 'pending'): Promise<void>;
}

export function startGitHub(): Promise<{ host(repo: Repo): Promise<Hosted>; stop(): Promise<void> }>;
