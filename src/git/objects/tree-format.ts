/**
 * Tree objects, compared and patched as bytes: an entry that does not change is never decoded. They are scanned as
 * strings with one character for each byte, which sort as git sorts names.
 */
import { MODE, type Oid, type TreeEntry } from '../../model/objects.ts';
import { fromByteText, toByteText } from '../../text/bytes.ts';

export interface EntryChange {
  before: TreeEntry | undefined;
  after: TreeEntry | undefined;
}

/** Where a tree's entries are. A patch that only replaces ids hands this on to the new tree. */
interface Layout {
  /** By stored name. */
  slots: Map<string, { mode: string; start: number; oidAt: number }>;
  /** Where the ids of its trees and blobs are. */
  childOffsets: number[];
  /** Whether git would write the same bytes for these entries. */
  isCanonical: boolean;
}

const CANONICAL_MODES = new Map<string, string>(Object.values(MODE).map((mode) => [mode, mode]));

/** Very old tools wrote modes such as 100664 and 040000, which git reads as the nearest of its own. */
function canonicalMode(mode: string): string {
  const known = CANONICAL_MODES.get(mode);
  if (known) return known;
  const bits = parseInt(mode, 8);
  const kind = bits & 0o170000;
  if (kind !== 0o100000) return kind.toString(8);
  return bits & 0o100 ? MODE.executable : MODE.file;
}

/** git sorts a directory as if its name ended in a slash. */
function sortKey(stored: string, mode: string): string {
  return mode === MODE.tree ? `${stored}/` : stored;
}

class Cursor {
  /** The whole entry; empty past the last one. */
  raw = '';
  private end = 0;
  private readonly text: string;

  constructor(
    private readonly tree: Buffer,
    private readonly oidBytes: number,
  ) {
    this.text = tree.toString('latin1');
    this.next();
  }

  next(): void {
    const nameEnd = this.text.indexOf('\0', this.end);
    this.raw = nameEnd < 0 ? '' : this.text.slice(this.end, nameEnd + 1 + this.oidBytes);
    this.end += this.raw.length;
  }

  get oidAt(): number {
    return this.end - this.oidBytes;
  }

  get storedMode(): string {
    return this.raw.slice(0, this.raw.indexOf(' '));
  }

  get name(): string {
    return this.raw.slice(this.raw.indexOf(' ') + 1, -1 - this.oidBytes);
  }

  get key(): string {
    return sortKey(this.name, canonicalMode(this.storedMode));
  }

  get entry(): TreeEntry {
    return { mode: canonicalMode(this.storedMode), oid: this.tree.toString('hex', this.oidAt, this.end) };
  }
}

export class TreeFormat {
  private readonly layouts = new WeakMap<Buffer, Layout>();

  constructor(private readonly oidBytes: number) {}

  /** The ids of the trees and blobs whose first three bytes, as a number, are among the prefixes. */
  children(tree: Buffer, prefixes: ReadonlySet<number>): Oid[] {
    const found: Oid[] = [];
    for (const at of this.layoutOf(tree).childOffsets) {
      const prefix = ((tree[at] ?? 0) << 16) | ((tree[at + 1] ?? 0) << 8) | (tree[at + 2] ?? 0);
      if (prefixes.has(prefix)) found.push(tree.toString('hex', at, at + this.oidBytes));
    }
    return found;
  }

  find(tree: Buffer, name: string): TreeEntry | undefined {
    const slot = this.layoutOf(tree).slots.get(toByteText(name));
    return slot && { mode: slot.mode, oid: tree.toString('hex', slot.oidAt, slot.oidAt + this.oidBytes) };
  }

  /** The names whose entries differ. */
  diff(before: Buffer, after: Buffer): Map<string, EntryChange> {
    const changes = new Map<string, EntryChange>();
    const old = new Cursor(before, this.oidBytes);
    const next = new Cursor(after, this.oidBytes);
    const take = (cursor: Cursor, side: keyof EntryChange): void => {
      const name = fromByteText(cursor.name);
      const change = changes.get(name) ?? { before: undefined, after: undefined };
      change[side] = cursor.entry;
      changes.set(name, change);
      cursor.next();
    };
    while (old.raw || next.raw) {
      if (old.raw === next.raw) {
        old.next();
        next.next();
        continue;
      }
      const takesOld = !next.raw || (old.raw !== '' && old.key <= next.key);
      const takesNext = !old.raw || (next.raw !== '' && next.key <= old.key);
      if (takesOld) take(old, 'before');
      if (takesNext) take(next, 'after');
    }
    return changes;
  }

  /** Sets entries by name; undefined removes one. */
  patch(tree: Buffer, edits: ReadonlyMap<string, TreeEntry | undefined>): Buffer {
    const layout = this.layoutOf(tree);
    const patched = Buffer.from(tree);
    for (const [name, entry] of edits) {
      const slot = layout.slots.get(toByteText(name));
      if (!slot || slot.mode !== entry?.mode) return this.rebuild(tree, edits);
      patched.write(entry.oid, slot.oidAt, 'hex');
    }
    this.layouts.set(patched, layout);
    return patched;
  }

  isCanonical(tree: Buffer): boolean {
    return this.layoutOf(tree).isCanonical;
  }

  private rebuild(tree: Buffer, edits: ReadonlyMap<string, TreeEntry | undefined>): Buffer {
    const text = tree.toString('latin1');
    const edited = new Map([...edits].map(([name, entry]) => [toByteText(name), entry]));
    const entries: [key: string, raw: string][] = [];
    for (const [name, { mode, start, oidAt }] of this.layoutOf(tree).slots) {
      if (!edited.has(name)) entries.push([sortKey(name, mode), text.slice(start, oidAt + this.oidBytes)]);
    }
    for (const [name, entry] of edited) {
      if (!entry) continue;
      const raw = `${entry.mode} ${name}\0${Buffer.from(entry.oid, 'hex').toString('latin1')}`;
      entries.push([sortKey(name, entry.mode), raw]);
    }
    entries.sort((a, b) => (a[0] < b[0] ? -1 : 1));
    return Buffer.from(entries.map(([, raw]) => raw).join(''), 'latin1');
  }

  private layoutOf(tree: Buffer): Layout {
    let layout = this.layouts.get(tree);
    if (layout) return layout;
    layout = { slots: new Map(), childOffsets: [], isCanonical: true };
    const text = tree.toString('latin1');
    for (let start = 0, nameEnd = text.indexOf('\0'); nameEnd >= 0; nameEnd = text.indexOf('\0', start)) {
      const space = text.indexOf(' ', start);
      const stored = text.slice(start, space);
      const mode = canonicalMode(stored);
      if (mode !== stored) layout.isCanonical = false;
      layout.slots.set(text.slice(space + 1, nameEnd), { mode, start, oidAt: nameEnd + 1 });
      if (mode !== MODE.submodule) layout.childOffsets.push(nameEnd + 1);
      start = nameEnd + 1 + this.oidBytes;
    }
    this.layouts.set(tree, layout);
    return layout;
  }
}
