import { ReplantError } from '../model/errors.ts';
import type { Oid } from '../model/objects.ts';
import { isBranch, REMOTE_PREFIX, type Ref } from '../model/refs.ts';
import { fromBytes, records, terminated } from '../text/bytes.ts';
import type { ObjectStore } from './objects/store.ts';
import { gitErrorText, type Git } from './process.ts';
import type { RefSnapshot } from './refs.ts';

export interface Revision {
  oid: Oid;
  /** The ref that the name stands for, if it stands for one. HEAD when detached. */
  ref: string | undefined;
}

async function revParse(git: Git, name: string, ...options: string[]): Promise<{ found: string; why: string }> {
  const { code, stdout, stderr } = await git.attempt([
    'rev-parse',
    '--verify',
    '--quiet',
    ...options,
    '--end-of-options',
    name,
  ]);
  return { found: code === 0 ? fromBytes(stdout).trim() : '', why: gitErrorText(stderr) };
}

/** Resolves one name to a commit. Names of branches and plain tags are answered from the snapshot, with no process. */
export async function resolveRevision(
  git: Git,
  store: ObjectStore,
  refs: RefSnapshot,
  name: string,
): Promise<Revision> {
  if ((name === 'HEAD' || name === '@') && refs.headOid)
    return { oid: refs.headOid, ref: refs.currentBranch ?? 'HEAD' };
  // Capitals may be a file such as ORIG_HEAD, and full-length hex is an id; git tries both before a branch.
  const [ref] = /^(?:[A-Z_]+|[0-9a-f]{40,64})$/.test(name) ? [] : refs.matching(name);
  if (ref && (isBranch(ref.name) || ref.name.startsWith(REMOTE_PREFIX))) return { oid: ref.oid, ref: ref.name };

  if (ref && (await store.object(ref.oid)).type === 'commit') return { oid: ref.oid, ref: ref.name };
  const [object, symbolic] = await Promise.all([revParse(git, name), revParse(git, name, '--symbolic-full-name')]);
  if (!/^[0-9a-f]+$/.test(object.found)) {
    throw new ReplantError(
      `unknown revision "${name}"${object.why ? ` (${object.why})` : ''}`,
      'Check the spelling: "git branch -a" lists the branches, and "git fetch" brings new ones.',
    );
  }
  const commit = await revParse(git, `${object.found}^{commit}`);
  if (!commit.found) {
    throw new ReplantError(`"${name}" is not a commit in this repository`, 'Name a branch, a tag or a commit id.');
  }
  return { oid: commit.found, ref: symbolic.found || ref?.name };
}

/** The tree that a name stands for, be it a commit's or a tree by itself. */
export async function findTree(git: Git, name: string): Promise<Oid | undefined> {
  const { found } = await revParse(git, name);
  if (!/^[0-9a-f]+$/.test(found)) return undefined;
  return (await revParse(git, `${found}^{tree}`)).found || undefined;
}

/** Follows tags to their commits, and leaves out refs that lead to none. */
export async function peelToCommits(git: Git, refs: readonly Ref[]): Promise<Ref[]> {
  if (refs.every((ref) => isBranch(ref.name))) return [...refs];
  const input = terminated(
    refs.map(({ oid }) => `${oid}^{}`),
    '\n',
  );
  const answers = await git.lines(['cat-file', '--batch-check=%(objecttype) %(objectname)'], { input });
  return refs.flatMap(({ name }, n) => {
    const [type, oid = ''] = answers[n]?.split(' ') ?? [];
    return type === 'commit' ? [{ name, oid }] : [];
  });
}

export async function isValidRefName(git: Git, name: string): Promise<boolean> {
  return (await git.ask(['check-ref-format', name])) !== undefined;
}

export type RangeListing = { commits: Oid[] } | { gitErrorText: string; isUsageError: boolean };

/** Hands the user's words to git as they are. Children come first. */
export async function listRange(git: Git, words: readonly string[], paths: readonly string[]): Promise<RangeListing> {
  const onlyIds = ['--no-commit-header', '--format=%H'];
  // With no "--" before them, git refuses paths that do not exist.
  const end = paths.length ? paths : ['--'];
  const args = ['rev-list', '--topo-order', '--full-history', ...words, ...onlyIds, ...end];
  const { code, stdout, stderr } = await git.attempt(args);
  if (code !== 0) return { gitErrorText: gitErrorText(stderr), isUsageError: code === 129 };
  const commits = records(stdout, '\n');
  const isList = commits.every((line) => /^[0-9a-f]{40,64}$/.test(line));
  return isList ? { commits } : { gitErrorText: 'git rev-list printed more than commits', isUsageError: true };
}
