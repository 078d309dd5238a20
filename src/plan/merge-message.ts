/** The message that `git merge` gives a merge. `git fmt-merge-msg` cannot be asked, since it measures from HEAD. */
import type { Config } from '../git/config.ts';
import { listCommits, type Walk } from '../git/history.ts';
import { isBranch, shortRefName } from '../model/refs.ts';
import { matchesGlob } from '../text/glob.ts';
import type { Workspace } from '../workspace/workspace.ts';

const USUAL_LOG_LENGTH = 20;

/** An empty value clears the globs before it. */
function namesDestination(config: Config, branch: string): boolean {
  const values = config.all('merge.suppressDest');
  const globs = values.length ? values.slice(values.lastIndexOf('') + 1) : ['master'];
  return !globs.some((glob) => matchesGlob(glob, branch));
}

function logLength(config: Config): number {
  const value = config.get('merge.log') ?? '';
  if (/^\d+$/.test(value)) return Number(value);
  return config.flag('merge.log') ? USUAL_LOG_LENGTH : 0;
}

async function logOf(ws: Workspace, name: string, incoming: Walk): Promise<string> {
  const most = logLength(ws.repo.config);
  if (most === 0) return '';
  const commits = await listCommits(ws.git, { ...incoming, options: ['--no-merges'] });
  const shown = await Promise.all(commits.slice(0, most).map((oid) => ws.store.summary(oid)));
  const lines = shown.map(({ oid, subject }) => `  ${subject || oid}\n`).join('');
  return commits.length > most ? `\n* ${name}: (${commits.length} commits)\n${lines}  ...\n` : `\n* ${name}:\n${lines}`;
}

/** `source` and `destination` are full names, and `incoming` are the commits that the merge brings in. */
export async function mergeMessage(
  ws: Workspace,
  source: string,
  destination: string,
  incoming: Walk,
): Promise<string> {
  const name = shortRefName(source);
  const branch = shortRefName(destination);
  const kind = isBranch(source) ? 'branch' : 'remote-tracking branch';
  const into = namesDestination(ws.repo.config, branch) ? ` into ${branch}` : '';
  return `Merge ${kind} '${name}'${into}\n${await logOf(ws, name, incoming)}`;
}
