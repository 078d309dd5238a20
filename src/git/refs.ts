import type { Oid } from '../model/objects.ts';
import { required } from '../model/errors.ts';
import { cached, groupedBy, inBatches } from '../model/lists.ts';
import { BRANCH_PREFIX, shortRefName, type Head, type Ref, type RefUpdate } from '../model/refs.ts';
import { MOST_IDS_AS_ARGUMENTS } from './history.ts';
import { gitErrorText, type Git } from './process.ts';

/** The order in which git tries to complete a short name. */
const SPELLINGS = ['%', 'refs/%', 'refs/tags/%', 'refs/heads/%', 'refs/remotes/%', 'refs/remotes/%/HEAD'];

/** Every ref at one moment. */
export class RefSnapshot {
  private readonly byPrefix = new Map<string, readonly Ref[]>();
  private branchesByTip: ReadonlyMap<Oid, readonly Ref[]> | undefined;

  private constructor(
    private readonly oids: ReadonlyMap<string, Oid>,
    private readonly aliases: ReadonlyMap<string, string>,
    readonly head: Head,
  ) {}

  static async read(git: Git, reading: Promise<Head>): Promise<RefSnapshot> {
    const format = '--format=%(objectname) %(refname) %(symref)';
    const [lines, head] = await Promise.all([git.lines(['for-each-ref', format]), reading]);
    const oids = new Map<string, Oid>();
    const aliases = new Map<string, string>();
    for (const line of lines) {
      const [oid = '', name = '', alias] = line.split(' ');
      oids.set(name, oid);
      if (alias) aliases.set(name, alias);
    }
    return new RefSnapshot(oids, aliases, head);
  }

  after(updates: readonly RefUpdate[], head: Head): RefSnapshot {
    const oids = new Map(this.oids);
    for (const { ref, new: next } of updates) {
      if (next === null) oids.delete(ref);
      else oids.set(ref, next);
    }
    return new RefSnapshot(oids, this.aliases, head);
  }

  /** Undefined on a branch that has no commit yet. */
  get headOid(): Oid | undefined {
    return 'branch' in this.head ? this.oids.get(this.head.branch) : this.head.detached;
  }

  get currentBranch(): string | undefined {
    return 'branch' in this.head ? this.head.branch : undefined;
  }

  /** Follows a symbolic ref to the ref that it stands for. */
  get(name: string): Ref | undefined {
    const target = this.aliases.get(name) ?? name;
    const oid = this.oids.get(target) ?? this.oids.get(name);
    return oid === undefined ? undefined : { name: target, oid };
  }

  names(prefix: string): string[] {
    return [...this.oids.keys()].filter((name) => name.startsWith(prefix));
  }

  /** Without the symbolic ones. */
  under(prefix: string): readonly Ref[] {
    return cached(this.byPrefix, prefix, () =>
      this.names(prefix).flatMap((name) => (this.aliases.has(name) ? [] : (this.get(name) ?? []))),
    );
  }

  get branches(): readonly Ref[] {
    return this.under(BRANCH_PREFIX);
  }

  branchesAt(tip: Oid): readonly Ref[] {
    this.branchesByTip ??= groupedBy(this.branches, ({ oid }) => oid);
    return this.branchesByTip.get(tip) ?? [];
  }

  /** The branches that are none of these. */
  branchesBesides(updates: readonly Pick<RefUpdate, 'ref'>[]): Ref[] {
    const names = new Set(updates.map(({ ref }) => ref));
    return this.branches.filter(({ name }) => !names.has(name));
  }

  /** The refs that a short name could mean, git's choice first. */
  matching(name: string): Ref[] {
    return SPELLINGS.flatMap((spelling) => this.get(spelling.replace('%', () => name)) ?? []);
  }

  /** The shortest spelling that means this ref, and that cannot be read as an option. */
  spell(ref: string): string {
    const short = shortRefName(ref);
    return !short.startsWith('-') && this.matching(short).length === 1 ? short : ref;
  }
}

export function readRef(git: Git, name: string): Promise<Oid | undefined> {
  return git.ask(['rev-parse', '--quiet', '--verify', '--end-of-options', name]);
}

export async function readHead(git: Git): Promise<Head> {
  const branch = await git.ask(['symbolic-ref', '--quiet', 'HEAD']);
  return branch ? { branch } : { detached: required(await readRef(git, 'HEAD'), 'HEAD') };
}

export async function setHead(git: Git, head: Head, message: string): Promise<void> {
  const args =
    'branch' in head
      ? ['symbolic-ref', '-m', message, 'HEAD', head.branch]
      : ['update-ref', '--no-deref', '--create-reflog', '-m', message, 'HEAD', head.detached];
  await git.run(args, { shielded: true });
}

/** Gives git's complaint if it fails. */
export async function setTrackingRef(git: Git, name: string, oid: Oid): Promise<string | undefined> {
  const args = ['update-ref', '--no-deref', '--create-reflog', '-m', 'update by push', name, oid];
  const { code, stderr } = await git.attempt(args, { shielded: true });
  return code === 0 ? undefined : gitErrorText(stderr);
}

export async function deleteTrackingRef(git: Git, name: string): Promise<void> {
  await git.run(['update-ref', '--no-deref', '-d', name], { shielded: true });
}

/** As `git remote set-head` does. */
export async function setRemoteHead(git: Git, head: string, trackingRef: string): Promise<void> {
  await git.run(['symbolic-ref', head, trackingRef], { shielded: true });
}

/** The refs under the prefixes whose history holds any of the commits. */
export async function refsContaining(git: Git, commits: readonly Oid[], prefixes: string[]): Promise<string[]> {
  const names = new Set<string>();
  for (const batch of inBatches(commits, MOST_IDS_AS_ARGUMENTS)) {
    const filters = batch.map((commit) => `--contains=${commit}`);
    for (const name of await git.lines(['for-each-ref', '--format=%(refname)', ...filters, ...prefixes]))
      names.add(name);
  }
  return [...names];
}
