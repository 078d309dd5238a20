import { MODE, type CommitSummary, type Oid, type TreeEntry } from '../../model/objects.ts';
import { ReplantError } from '../../model/errors.ts';
import type { Git } from '../process.ts';
import type { Repository } from '../repository.ts';
import { formatCommit, parseCommit, subjectOf, type Commit } from './commit-format.ts';
import { encodePack, hashObject, type GitObject, type ObjectType } from './format.ts';
import { PresenceCheck, Promisor, promisorRemotes } from './promisor.ts';
import { Quarantine } from './quarantine.ts';
import { ObjectReader } from './reader.ts';
import { TreeFormat } from './tree-format.ts';

const DEFAULT_UNPACK_LIMIT = 100;

/** The repository's objects, plus new ones that stay in memory until `persist`. */
export class ObjectStore {
  readonly treeFormat: TreeFormat;
  readonly emptyTree: Oid;
  /** Stands for the parent that a root commit does not have. */
  readonly beforeRoot: Oid;
  /** Only in a partial clone. */
  readonly promisor: Promisor | undefined;
  private readonly reader: ObjectReader;
  private readonly fresh = new Map<Oid, GitObject>();
  private readonly exposed = new Set<Oid>();
  private temporary: Quarantine | undefined;

  constructor(private readonly repo: Repository) {
    const remotes = promisorRemotes(repo);
    this.promisor = remotes.length ? new Promisor(repo, remotes) : undefined;
    this.reader = new ObjectReader(repo.git, this.promisor);
    this.treeFormat = new TreeFormat(repo.hash === 'sha1' ? 20 : 32);
    this.emptyTree = this.add('tree', Buffer.alloc(0));
    this.beforeRoot = this.addCarrier(this.emptyTree, [], 'before the first commit\n');
  }

  get quarantine(): Quarantine {
    return (this.temporary ??= new Quarantine(this.repo));
  }

  async read(oid: Oid, type: ObjectType): Promise<Buffer> {
    const object =
      this.fresh.get(oid) ?? (await (this.reader.recall(oid) ?? this.temporary?.read(oid) ?? this.reader.read(oid)));
    if (object.type === type) return object.data;
    throw new ReplantError(
      `object ${oid} is a ${object.type}, not a ${type}`,
      'Run "git fsck" to see what is damaged.',
    );
  }

  /** In a partial clone, fetches whichever of these files are missing, in one request. */
  async fetchMissing(entries: readonly (TreeEntry | undefined)[]): Promise<void> {
    const { promisor } = this;
    if (!promisor) return;
    const oids = entries.flatMap((entry) => (entry && entry.mode !== MODE.submodule ? [entry.oid] : []));
    const stored = oids.filter((oid) => !this.fresh.has(oid) && !this.temporary?.has(oid));
    await Promise.all(stored.map((oid) => promisor.ensure(oid)));
  }

  /** The ones among these that are gone, as after `git gc`. */
  async missing(oids: readonly Oid[]): Promise<Oid[]> {
    const presence = new PresenceCheck(this.repo);
    const present = await Promise.all(oids.map(async (oid) => this.fresh.has(oid) || presence.has(oid)));
    await presence.close();
    return oids.filter((_, n) => !present[n]);
  }

  async commit(oid: Oid): Promise<Commit> {
    return parseCommit(await this.read(oid, 'commit'));
  }

  async summary(oid: Oid): Promise<CommitSummary> {
    return { oid, subject: subjectOf(await this.commit(oid)) };
  }

  /** `null` is the nothing before a root commit. */
  async treeOf(commit: Oid | null): Promise<Oid> {
    if (commit === null) return this.emptyTree;
    const start = 'tree '.length;
    return (await this.read(commit, 'commit')).toString('latin1', start, start + commit.length);
  }

  idOf(type: ObjectType, data: Buffer): Oid {
    return hashObject(this.repo.hash, { type, data });
  }

  add(type: ObjectType, data: Buffer): Oid {
    const oid = this.idOf(type, data);
    this.fresh.set(oid, { type, data });
    return oid;
  }

  /** A commit that only carries a tree or holds other commits together. It belongs to no branch. */
  addCarrier(tree: Oid, parents: Oid[], message: string, seconds = 0): Oid {
    const nobody = `git-replant <git-replant@localhost> ${seconds} +0000`;
    return this.add('commit', formatCommit({ tree, parents, author: nobody, committer: nobody, extra: [], message }));
  }

  /** Gives a git that can see these objects and all they refer to, and that writes nothing to the repository. */
  expose(roots: readonly Oid[]): Git {
    const unexposed = this.reachable(roots, (oid) => (this.exposed.has(oid) ? undefined : this.fresh.get(oid)));
    for (const [oid, object] of unexposed) {
      this.quarantine.write(oid, object);
      this.exposed.add(oid);
    }
    return this.quarantine.git;
  }

  /** Hands git the new objects that the roots need, as one pack. */
  async persist(roots: readonly Oid[]): Promise<void> {
    this.temporary?.keepFetchedPacks();
    const onDisk = this.temporary?.list();
    const find = (oid: Oid): GitObject | undefined =>
      this.fresh.get(oid) ?? (onDisk?.has(oid) ? this.temporary?.read(oid) : undefined);
    const objects = [...this.reachable(roots, find).values()];
    if (objects.length === 0) return;
    // As after a fetch, a small pack is unpacked, so that everyday use does not pile up packs.
    const limit = Number(this.repo.config.get('transfer.unpackLimit') ?? DEFAULT_UNPACK_LIMIT);
    const args = objects.length < limit ? ['unpack-objects', '-q'] : ['index-pack', '--stdin'];
    await this.repo.git.run(args, { input: encodePack(this.repo.hash, objects), shielded: true });
  }

  async close(): Promise<void> {
    await Promise.all([this.reader.close(), this.promisor?.close()]);
    this.temporary?.remove();
  }

  /** Walks from the roots, as far as `find` knows the objects. */
  private reachable(roots: readonly Oid[], find: (oid: Oid) => GitObject | undefined): Map<Oid, GitObject> {
    const found = new Map<Oid, GitObject>();
    const queue = [...roots];
    for (let oid = queue.pop(); oid !== undefined; oid = queue.pop()) {
      const object = found.has(oid) ? undefined : find(oid);
      if (!object) continue;
      found.set(oid, object);
      if (object.type === 'commit') {
        const { tree, parents } = parseCommit(object.data);
        queue.push(tree, ...parents);
      } else if (object.type === 'tree') {
        for (const entry of this.treeFormat.entries(object.data))
          if (entry.mode !== MODE.submodule) queue.push(entry.oid);
      }
    }
    return found;
  }
}
