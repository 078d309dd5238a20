/** Tree objects, compared and patched as bytes: an entry that does not change is never decoded. */
import { isTree, MODE, type TreeEntry } from '../../model/objects.ts';
import { fromBytes, toBytes } from '../../text/bytes.ts';

export interface EntryChange {
  before: TreeEntry | undefined;
  after: TreeEntry | undefined;
}

const [SPACE, SLASH, ZERO, FOUR] = [0x20, 0x2f, 0x30, 0x34];
const CANONICAL_MODES = new Set<string>(Object.values(MODE));

/** Very old tools wrote modes such as 100664 and 040000, which git reads as the nearest of its own. */
function canonicalMode(mode: string): string {
  if (CANONICAL_MODES.has(mode)) return mode;
  const bits = parseInt(mode, 8);
  const kind = bits & 0o170000;
  return kind === 0o100000 ? (bits & 0o100 ? MODE.executable : MODE.file) : kind.toString(8);
}

class Cursor {
  start = 0;
  end = 0;
  private nameStart = 0;
  private nameEnd = 0;

  constructor(
    private readonly tree: Buffer,
    private readonly oidBytes: number,
  ) {
    this.next();
  }

  get done(): boolean {
    return this.start >= this.tree.length;
  }

  next(): void {
    const { tree } = this;
    let at = (this.start = this.end);
    while (at < tree.length && tree[at] !== SPACE) at++;
    this.nameStart = ++at;
    while (at < tree.length && tree[at] !== 0) at++;
    this.nameEnd = at;
    this.end = at + 1 + this.oidBytes;
  }

  get storedMode(): string {
    return this.tree.toString('latin1', this.start, this.nameStart - 1);
  }

  get name(): string {
    return fromBytes(this.tree.subarray(this.nameStart, this.nameEnd));
  }

  get entry(): TreeEntry {
    return { mode: canonicalMode(this.storedMode), oid: this.tree.toString('hex', this.nameEnd + 1, this.end) };
  }

  /** git sorts a directory as if its name ended in a slash. */
  get sortKey(): Buffer {
    const name = this.tree.subarray(this.nameStart, this.nameEnd);
    return this.isTree ? Buffer.concat([name, Buffer.of(SLASH)]) : name;
  }

  compareTo(key: Buffer): number {
    const length = this.nameEnd - this.nameStart;
    for (let n = 0; n <= length; n++) {
      const own = n < length ? (this.tree[this.nameStart + n] ?? 0) : this.isTree ? SLASH : 0;
      const difference = own - (key[n] ?? 0);
      if (difference !== 0) return difference;
    }
    return 0;
  }

  sameAs(other: Cursor): boolean {
    const length = this.end - this.start;
    if (length !== other.end - other.start) return false;
    for (let n = 0; n < length; n++) if (this.tree[this.start + n] !== other.tree[other.start + n]) return false;
    return true;
  }

  /** Tells the five modes that git writes from any other, without making a string. */
  get hasCanonicalMode(): boolean {
    const { tree, start } = this;
    if (tree[start] === FOUR) return true;
    const [owner, group, others] = [tree[start + 3], tree[start + 4], tree[start + 5]];
    const permissionsFit = group === others && (owner === ZERO ? group === ZERO : owner === (group ?? 0) + 2);
    return tree[start] !== ZERO && permissionsFit;
  }

  private get isTree(): boolean {
    const first = this.tree[this.start];
    return first === FOUR || (first === ZERO && this.tree[this.start + 1] === FOUR);
  }
}

/** Both places where each name could stand, as a file and as a directory, in tree order. */
function placesOf(names: Iterable<string>): { name: string; key: Buffer; forTree: boolean }[] {
  return [...names]
    .flatMap((name) => [
      { name, key: toBytes(name), forTree: false },
      { name, key: toBytes(`${name}/`), forTree: true },
    ])
    .sort((a, b) => Buffer.compare(a.key, b.key));
}

export class TreeFormat {
  constructor(private readonly oidBytes: number) {}

  entries(tree: Buffer): TreeEntry[] {
    const entries: TreeEntry[] = [];
    for (const cursor = this.cursor(tree); !cursor.done; cursor.next()) entries.push(cursor.entry);
    return entries;
  }

  find(tree: Buffer, names: Iterable<string>): Map<string, TreeEntry> {
    const found = new Map<string, TreeEntry>();
    const cursor = this.cursor(tree);
    for (const { name, key } of placesOf(names)) {
      while (!cursor.done && cursor.compareTo(key) < 0) cursor.next();
      if (!cursor.done && cursor.compareTo(key) === 0) found.set(name, cursor.entry);
    }
    return found;
  }

  /** The names whose entries differ. */
  diff(before: Buffer, after: Buffer): Map<string, EntryChange> {
    const changes = new Map<string, EntryChange>();
    const [old, next] = [this.cursor(before), this.cursor(after)];
    const take = (cursor: Cursor, side: keyof EntryChange): void => {
      const { name, entry } = cursor;
      changes.set(name, { before: undefined, after: undefined, ...changes.get(name), [side]: entry });
      cursor.next();
    };
    while (!old.done || !next.done) {
      if (!old.done && !next.done && old.sameAs(next)) {
        old.next();
        next.next();
        continue;
      }
      const order = old.done ? 1 : next.done ? -1 : old.compareTo(next.sortKey);
      if (order <= 0) take(old, 'before');
      if (order >= 0) take(next, 'after');
    }
    return changes;
  }

  /** Sets entries by name; undefined removes one. */
  patch(tree: Buffer, edits: ReadonlyMap<string, TreeEntry | undefined>): Buffer {
    const parts: Buffer[] = [];
    const cursor = this.cursor(tree);
    let copiedTo = 0;
    for (const { name, key, forTree } of placesOf(edits.keys())) {
      while (!cursor.done && cursor.compareTo(key) < 0) cursor.next();
      parts.push(tree.subarray(copiedTo, cursor.start));
      if (!cursor.done && cursor.compareTo(key) === 0) cursor.next();
      copiedTo = cursor.start;
      const entry = edits.get(name);
      if (entry && isTree(entry) === forTree) {
        parts.push(toBytes(`${entry.mode} ${name}\0`), Buffer.from(entry.oid, 'hex'));
      }
    }
    return Buffer.concat([...parts, tree.subarray(copiedTo)]);
  }

  hasOnlyCanonicalModes(tree: Buffer): boolean {
    for (const cursor = this.cursor(tree); !cursor.done; cursor.next()) if (!cursor.hasCanonicalMode) return false;
    return true;
  }

  private cursor(tree: Buffer): Cursor {
    return new Cursor(tree, this.oidBytes);
  }
}
