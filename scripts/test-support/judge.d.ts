import type { Repo } from './repo.js';

export interface Picks {
  trees: string[];
  conflict?: unknown[];
  hasCrashed?: boolean;
}

export function staged(repo: Repo): unknown[];
export function cherryPicks(repo: Repo, onto: string, range: string): Picks;
