import { ReplantError } from '../model/errors.ts';
import { fromBytes } from '../text/bytes.ts';
import { gitErrorText, type Git } from './process.ts';

/** "Name <address> seconds zone", as a new commit would carry it. */
export async function currentIdentity(git: Git, role: 'author' | 'committer'): Promise<string> {
  const { code, stdout, stderr } = await git.attempt(['var', `GIT_${role.toUpperCase()}_IDENT`]);
  if (code === 0) return fromBytes(stdout).replace(/\n$/, '');
  throw new ReplantError(
    `git does not know who the ${role} is: ${gitErrorText(stderr.trim().split('\n').at(-1) ?? '')}`,
    'Set user.name and user.email with "git config".',
  );
}

export interface Identity {
  name: string;
  email: string;
  seconds: number;
}

export function parseIdentity(line: string): Identity {
  const [, name = line, email = '', seconds = '0'] = /^(.*?) ?<([^<>]*)> (-?\d+)/s.exec(line) ?? [];
  return { name, email, seconds: Number(seconds) };
}
