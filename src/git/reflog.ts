import type { Oid } from '../model/objects.ts';
import { records, terminated } from '../text/bytes.ts';
import type { Git } from './process.ts';

export interface ReflogEntry {
  oid: Oid;
  message: string;
  /** In seconds. */
  time: number;
}

/** Each newest first, by the ref's full name. A ref with no reflog is left out. */
export async function readReflogs(
  git: Git,
  refs: readonly string[],
  most?: number,
): Promise<Map<string, ReflogEntry[]>> {
  const logs = new Map<string, ReflogEntry[]>();
  if (refs.length === 0) return logs;
  const options = [
    '--no-show-signature',
    '--date=unix',
    '--format=%H %gD %gs',
    ...(most ? [`--max-count=${most}`] : []),
  ];
  const input = terminated(refs, '\n');
  const stdout = await git.run(['log', '--walk-reflogs', '--ignore-missing', ...options, '--stdin', '--'], { input });
  for (const line of records(stdout, '\n')) {
    const [, oid = '', ref = '', time, message = ''] = /^(\w+) (\S+)@\{(\d+)\} ?(.*)$/s.exec(line) ?? [];
    const entries = logs.get(ref) ?? [];
    entries.push({ oid, message, time: Number(time) });
    logs.set(ref, entries);
  }
  return logs;
}

export async function readReflog(git: Git, ref: string, most = 1000): Promise<ReflogEntry[]> {
  return (await readReflogs(git, [ref], most)).get(ref) ?? [];
}

/** A ref that a clone created has no entry for its first value, which shows only as the start of the next. */
export async function valueBeforeReflog(git: Git, ref: string, entries: number): Promise<Oid | undefined> {
  const { code, stdout } = await git.attempt(['rev-parse', '--quiet', '--verify', `${ref}@{${entries}}`]);
  return code === 0 ? stdout.toString().trim() : undefined;
}

/** Does nothing where the list has the commit already, so that a recovery can repeat it. */
export async function addToStashList(git: Git, commit: Oid, message: string): Promise<void> {
  if ((await readReflog(git, 'refs/stash')).some(({ oid }) => oid === commit)) return;
  await git.run(['update-ref', '--create-reflog', '-m', message, 'refs/stash', commit], { shielded: true });
}
