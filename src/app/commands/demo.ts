import { mkdirSync, mkdtempSync, readdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { CHECKED_OUT, DELETED, STAGED, STORY, type DemoCommit } from '../../demo/story.ts';
import { ifExists } from '../../git/files.ts';
import { createRepository } from '../../git/new-repository.ts';
import { Git } from '../../git/process.ts';
import { checkedVersion } from '../../git/repository.ts';
import { ReplantError } from '../../model/errors.ts';
import { nowInSeconds } from '../../text/time.ts';

const IDENTITY = { 'user.name': 'Demo', 'user.email': 'demo@example.com' };
const HOURS_BETWEEN_COMMITS = 7;

/** In the language of `git fast-import`. */
function importOf({ branch, from, merges, subject, files }: DemoCommit, time: number): string {
  const data = (text: string): string => `data ${Buffer.byteLength(text)}\n${text}\n`;
  return [
    `commit refs/heads/${branch}\ncommitter ${IDENTITY['user.name']} <${IDENTITY['user.email']}> ${time} +0000\n`,
    data(`${subject}\n`),
    from ? `from refs/heads/${from}\n` : '',
    merges ? `merge refs/heads/${merges}\n` : '',
    ...Object.entries(files).map(([path, text]) =>
      text === null ? `D ${path}\n` : `M 100644 inline ${path}\n${data(text)}`,
    ),
  ].join('');
}

/** Gives the new repository's path. */
export async function buildDemo(startedIn: string, name: string | undefined, env: NodeJS.ProcessEnv): Promise<string> {
  await checkedVersion(new Git(startedIn, env));
  const directory = name === undefined ? mkdtempSync(join(tmpdir(), 'git-replant-demo-')) : resolve(startedIn, name);
  if (ifExists(() => readdirSync(directory))?.length) {
    throw new ReplantError(`${directory} is not empty`, 'Name a new directory, or none for a temporary one.');
  }
  mkdirSync(directory, { recursive: true });
  const start = nowInSeconds() - STORY.length * HOURS_BETWEEN_COMMITS * 3600;
  await createRepository(new Git(directory, env), {
    checkedOut: CHECKED_OUT,
    settings: { ...IDENTITY, 'commit.gpgSign': 'false', 'replant.trunk': 'main', 'replant.demo': 'true' },
    history: STORY.map((commit, n) => importOf(commit, start + n * HOURS_BETWEEN_COMMITS * 3600)).join(''),
    deleted: [DELETED],
    staged: STAGED,
  });
  return directory;
}
