/** Signs commits with the programs, keys and arguments that git would use. */
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { interrupted, ReplantError } from '../model/errors.ts';
import { formatCommit, type Commit } from './objects/commit-format.ts';
import { gitErrorText } from './process.ts';
import { runProgram, runShell, type ProgramResult } from './programs.ts';
import type { Repository } from './repository.ts';

export interface Signer {
  (commit: Commit): Promise<Commit>;
  /** Whether the next signature may need a passphrase. gpg's agent keeps one, but ssh-keygen asks each time. */
  mayPrompt(): boolean;
}

const HINT = 'Check user.signingKey and gpg.format, or pass --no-gpg-sign.';
const PASSPHRASE_HINT = 'Try again. To type the passphrase only once, give the key to ssh-add first.';

function failure(program: string, { stderr, signal }: ProgramResult): ReplantError {
  // A screen that has lent the terminal leaves Ctrl-C to the signer.
  if (signal === 'SIGINT') return interrupted();
  const cause = gitErrorText(stderr.replace(/^\[GNUPG:\].*$/gm, ''));
  const hint = stderr.includes('incorrect passphrase') ? PASSPHRASE_HINT : HINT;
  return new ReplantError(`${program} could not sign the commit${cause ? `: ${cause}` : ''}`, hint);
}

async function signWithGpg(repo: Repository, program: string, key: string, payload: Buffer): Promise<string> {
  const result = await runProgram(repo.git, program, ['--status-fd=2', '-bsau', key], { input: payload });
  if (result.code !== 0 || !/^\[GNUPG:\] SIG_CREATED /m.test(result.stderr)) throw failure(program, result);
  return result.stdout.toString();
}

async function signWithSsh(repo: Repository, program: string, key: string, payload: Buffer): Promise<string> {
  const directory = mkdtempSync(join(tmpdir(), 'git-replant-'));
  try {
    const [data, publicKey] = [join(directory, 'commit'), join(directory, 'key.pub')];
    const isLiteral = /^(?:key::|ssh-)/.test(key);
    writeFileSync(data, payload);
    if (isLiteral) writeFileSync(publicKey, key.replace(/^key::/, ''));
    const keyArgs = isLiteral ? ['-f', publicKey, '-U'] : ['-f', repo.config.expandPath(key, 'the signing key')];
    // ssh-keygen asks for a passphrase on the terminal only if that is its input, or there is no display.
    const args = ['-Y', 'sign', '-n', 'git', ...keyArgs, data];
    const result = await runProgram(repo.git, program, args, { sharesInput: true });
    if (result.code !== 0) throw failure(program, result);
    return readFileSync(`${data}.sig`, 'utf8');
  } finally {
    rmSync(directory, { recursive: true, force: true });
  }
}

async function defaultSshKey(repo: Repository): Promise<string> {
  const command = repo.config.get('gpg.ssh.defaultKeyCommand');
  if (!command) throw new ReplantError('gpg.format is ssh, but no signing key is set', HINT);
  const result = await runShell(repo.git, command, []);
  const [key] = result.stdout.toString().split('\n');
  if (result.code !== 0 || !key) throw failure('gpg.ssh.defaultKeyCommand', result);
  return key;
}

/** Undefined where commits are not to be signed. `wanted` is -S, its key, or --no-gpg-sign. */
export function signerFor(repo: Repository, wanted: boolean | string | undefined): Signer | undefined {
  const { config } = repo;
  if ((wanted ?? config.flag('commit.gpgSign') ?? false) === false) return undefined;
  const format = config.get('gpg.format') ?? 'openpgp';
  const usual = { openpgp: config.path('gpg.program') ?? 'gpg', x509: 'gpgsm', ssh: 'ssh-keygen' }[format];
  if (!usual) throw new ReplantError(`the setting gpg.format is "${format}"`, 'Set it to openpgp, ssh or x509.');
  const program = config.path(`gpg.${format}.program`) ?? usual;
  let key = (typeof wanted === 'string' && wanted) || config.get('user.signingKey');

  let hasSigned = false;

  const signer = async (commit: Commit): Promise<Commit> => {
    key ||= format === 'ssh' ? await defaultSshKey(repo) : commit.committer.replace(/>[^>]*$/, '>');
    const sign = format === 'ssh' ? signWithSsh : signWithGpg;
    const signature = await sign(repo, program, key, formatCommit(commit));
    hasSigned = true;
    const value = ` ${signature.replaceAll('\r', '').trimEnd().replaceAll('\n', '\n ')}`;
    return { ...commit, extra: [...commit.extra, { name: repo.hash === 'sha1' ? 'gpgsig' : 'gpgsig-sha256', value }] };
  };
  return Object.assign(signer, { mayPrompt: () => format === 'ssh' || !hasSigned });
}
