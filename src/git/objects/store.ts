import { MODE, type CommitSummary, type Oid, type TreeEntry } from '../../model/objects.ts';
import { ReplantError } from '../../model/errors.ts';
import type { Git } from '../process.ts';
import type { Repository } from '../repository.ts';
import { formatCommit, parseCommit, subjectOf, type Commit } from './commit-format.ts';
import { hashObject, type GitObject, type ObjectType } from './format.ts';
import { encodePack } from './pack.ts';
import { PresenceCheck, Promisor, promisorRemotes } from './promisor.ts';
import { Quarantine } from './quarantine.ts';
import { ObjectReader } from './reader.ts';
import { TreeFormat, type EntryChange } from './tree-format.ts';

const DEFAULT_UNPACK_LIMIT = 100;
/** A larger one is worth a git of its own, which spares compressing it for a pack that git then unpacks. */
const LARGEST_BLOB_PACKED = 4 * 1024 * 1024;

/** The entries in which two trees differ, by name. */
export type TreeDiff = ReadonlyMap<string, EntryChange>;

function prefixOf(oid: Oid): number {
  return parseInt(oid.slice(0, 6), 16);
}

function dataOf(oid: Oid, object: GitObject, type: ObjectType): Buffer {
  if (object.type === type) return object.data;
  throw new ReplantError(`object ${oid} is a ${object.type}, not a ${type}`, 'Run "git fsck" to see what is damaged.');
}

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
  /** The first three bytes of each new object's id. They rule out most of a tree's entries without decoding an id. */
  private readonly freshPrefixes = new Set<number>();
  private readonly exposed = new Set<Oid>();
  private readonly commits = new WeakMap<Buffer, Commit>();
  private readonly knownDiffs = new Map<Oid, { before: Oid; diff: TreeDiff }>();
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
    this.temporary ??= new Quarantine(this.repo);
    return this.temporary;
  }

  /** Gives what is in memory at once. A replay reads thousands of objects, and a promise for each adds up. */
  read(oid: Oid, type: ObjectType): Buffer | Promise<Buffer> {
    const object = this.object(oid);
    return object instanceof Promise ? object.then((each) => dataOf(oid, each, type)) : dataOf(oid, object, type);
  }

  object(oid: Oid): GitObject | Promise<GitObject> {
    return this.fresh.get(oid) ?? this.reader.recall(oid) ?? this.temporary?.read(oid) ?? this.reader.read(oid);
  }

  /** In bytes. The content is not read for it. */
  async sizeOf(oid: Oid): Promise<number> {
    const known = this.fresh.get(oid) ?? this.reader.recall(oid);
    return known ? (await known).data.length : (this.temporary?.sizeOf(oid) ?? this.reader.sizeOf(oid));
  }

  /** Undefined for a larger blob, which is then never read. */
  async blobUpTo(oid: Oid, mostBytes: number): Promise<Buffer | undefined> {
    return (await this.sizeOf(oid)) > mostBytes ? undefined : this.read(oid, 'blob');
  }

  diff(before: Oid, after: Oid): TreeDiff | Promise<TreeDiff> {
    const known = this.knownDiffs.get(after);
    if (known?.before === before) return known.diff;
    return Promise.all([this.read(before, 'tree'), this.read(after, 'tree')]).then((trees) =>
      this.treeFormat.diff(...trees),
    );
  }

  /** Notes a comparison that git has made, so that neither tree has to be read. */
  learnDiff(before: Oid, after: Oid, diff: TreeDiff): void {
    this.knownDiffs.set(after, { before, diff });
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
    return this.parsed(await this.read(oid, 'commit'));
  }

  async summary(oid: Oid): Promise<CommitSummary> {
    return { oid, subject: subjectOf(await this.commit(oid)) };
  }

  /** `null` stands for the missing parent of a root commit, and gives the empty tree. */
  async treeOf(commit: Oid | null): Promise<Oid> {
    return commit === null ? this.emptyTree : this.parsed(await this.read(commit, 'commit')).tree;
  }

  idOf(type: ObjectType, data: Buffer): Oid {
    return hashObject(this.repo.hash, { type, data });
  }

  add(type: ObjectType, data: Buffer): Oid {
    const oid = this.idOf(type, data);
    if (!this.fresh.has(oid)) this.fresh.set(oid, { type, data });
    this.freshPrefixes.add(prefixOf(oid));
    return oid;
  }

  /** A commit that only carries a tree or holds other commits together. It belongs to no branch. */
  addCarrier(tree: Oid, parents: Oid[], message: string, seconds = 0): Oid {
    const identity = `git-replant <git-replant@localhost> ${seconds} +0000`;
    return this.addCommit({ tree, parents, author: identity, committer: identity, extra: [], message });
  }

  addCommit(commit: Commit): Oid {
    const data = formatCommit(commit);
    this.commits.set(data, commit);
    return this.add('commit', data);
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

  /** Hands git the new objects that the roots need: large blobs one by one, and the rest as one pack. */
  async persist(roots: readonly Oid[]): Promise<void> {
    this.temporary?.keepFetchedPacks();
    const onDisk = this.temporary?.list();
    for (const oid of onDisk ?? []) this.freshPrefixes.add(prefixOf(oid));
    const find = (oid: Oid): GitObject | undefined =>
      this.fresh.get(oid) ?? (onDisk?.has(oid) ? this.temporary?.read(oid) : undefined);
    const objects: GitObject[] = [];
    for (const object of this.reachable(roots, find).values()) {
      if (object.type !== 'blob' || object.data.length <= LARGEST_BLOB_PACKED) objects.push(object);
      else
        await this.repo.git.run(['hash-object', '-w', '--no-filters', '--stdin'], {
          input: object.data,
          shielded: true,
        });
    }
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
      const commit = object.type === 'commit' ? this.parsed(object.data) : undefined;
      const children = object.type === 'tree' ? this.treeFormat.children(object.data, this.freshPrefixes) : [];
      for (const child of commit ? [commit.tree, ...commit.parents] : children) queue.push(child);
    }
    return found;
  }

  private parsed(data: Buffer): Commit {
    let commit = this.commits.get(data);
    if (!commit) {
      commit = parseCommit(data);
      this.commits.set(data, commit);
    }
    return commit;
  }
}
