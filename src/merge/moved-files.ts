/**
 * Merges a commit that only edits files, where the new base has moved some of them and git's pairing is certain.
 *
 * git pairs a deleted file with an added one in three rounds. It first takes identical content. Among the rest, it
 * takes a pair whose file name no other candidate has, if they are 75% alike. Only then does it weigh every pair
 * against every other. A pair that is alone in the first or the second round cannot come out otherwise, and anything
 * else is left to git. As the commit adds and removes nothing, no directory rename comes into it.
 */
import type { ObjectStore } from '../git/objects/store.ts';
import { changedFiles, changedPaths, editTree, entriesAt, entryAt } from '../git/objects/trees.ts';
import type { Sides } from '../model/merge.ts';
import {
  directoriesAbove,
  fileName,
  isRegularFile,
  isTree,
  pathsOf,
  type Oid,
  type TreeEntry,
} from '../model/objects.ts';
import { mergeFile, type ContentMerger } from './splice.ts';

/** Above git's 75%, measured in a way that can only come out lower than git's. */
const CERTAIN_SIMILARITY = 0.8;

/** Paths under a key. Nearly every key has one, which is then kept without a set around it. */
class PathIndex {
  private readonly paths = new Map<string, string | Set<string>>();

  add(key: string, path: string): void {
    const known = this.paths.get(key);
    if (known === undefined) this.paths.set(key, path);
    else if (typeof known === 'string') this.paths.set(key, new Set([known, path]));
    else known.add(path);
  }

  remove(key: string, path: string): void {
    const known = this.paths.get(key);
    if (known === path) this.paths.delete(key);
    else if (known instanceof Set) known.delete(path);
  }

  at(key: string): string[] {
    const known = this.paths.get(key) ?? [];
    return typeof known === 'string' ? [known] : [...known];
  }
}

/** The files that only one of two trees has. */
class Unpaired {
  readonly byContent = new PathIndex();
  readonly byName = new PathIndex();
  private readonly oids = new Map<string, Oid>();

  set(path: string, oid: Oid | undefined): void {
    const old = this.oids.get(path);
    if (old !== undefined) {
      this.oids.delete(path);
      this.byContent.remove(old, path);
      this.byName.remove(fileName(path), path);
    }
    if (oid === undefined) return;
    this.oids.set(path, oid);
    this.byContent.add(oid, path);
    this.byName.add(fileName(path), path);
  }
}

/** The share of the larger text that lies in whole lines which both have. git does not count the CR of a CRLF. */
function similarity(a: Buffer, b: Buffer): number {
  const linesOf = (text: Buffer): string[] => text.toString('latin1').split('\n').slice(0, -1);
  const unmatched = new Map<string, number>();
  for (const line of linesOf(a)) unmatched.set(line, (unmatched.get(line) ?? 0) + 1);
  let shared = 0;
  for (const line of linesOf(b)) {
    const left = unmatched.get(line) ?? 0;
    unmatched.set(line, left - 1);
    if (left > 0) shared += line.endsWith('\r') ? line.length : line.length + 1;
  }
  return shared / Math.max(a.length, b.length, 1);
}

/** What the new base has deleted and added is found once, and brought up to date from one pick to the next. */
export class MovedFiles {
  private deleted = new Unpaired();
  private added = new Unpaired();
  private compared: Pick<Sides<Oid>, 'base' | 'onto'> | undefined;

  constructor(private readonly store: ObjectStore) {}

  /** The merged tree, or undefined where git has to decide. */
  async merge(trees: Sides<Oid>, mergeContent: ContentMerger): Promise<Oid | undefined> {
    const { store } = this;
    const changes = await changedFiles(store, trees.base, trees.commit);
    if (!changes.every(({ before, after }) => isRegularFile(before) && isRegularFile(after))) return undefined;
    const present = await entriesAt(store, trees.onto, pathsOf(changes));
    if (present.size === changes.length) return undefined;
    await this.compare(trees);
    const edits: [string, TreeEntry][] = [];
    for (const { path, before: base, after: commit } of changes) {
      if (!base || !commit) return undefined;
      const place = present.has(path) ? path : await this.destination(trees, path, base.oid);
      if (place === undefined) return undefined;
      const onto = await entryAt(store, trees.onto, place);
      const merged = onto && (await mergeFile(place, { base, onto, commit }, mergeContent));
      if (!merged) return undefined;
      edits.push([place, merged]);
    }
    return editTree(store, trees.onto, edits);
  }

  private async destination(trees: Sides<Oid>, path: string, oid: Oid): Promise<string | undefined> {
    const { store, deleted, added } = this;
    const identical = added.byContent.at(oid);
    const sources = identical.length ? deleted.byContent.at(oid) : deleted.byName.at(fileName(path));
    const [place, rival] = identical.length ? identical : added.byName.at(fileName(path));
    if (place === undefined || rival !== undefined || sources.length !== 1) return undefined;
    if (!(await this.isVacant(trees.onto, path)) || !(await this.isVacant(trees.base, place))) return undefined;
    const old = await store.read(oid, 'blob');
    const moved = await entryAt(store, trees.onto, place);
    // A merge never takes an empty file for a rename.
    if (old.length === 0 || !moved || !isRegularFile(moved)) return undefined;
    if (identical.length) return place;
    const isFree = deleted.byContent.at(moved.oid).length === 0;
    return isFree && similarity(old, await store.read(moved.oid, 'blob')) >= CERTAIN_SIMILARITY ? place : undefined;
  }

  /** Nothing is at the path, and no file stands where one of its directories would be. */
  private async isVacant(tree: Oid, path: string): Promise<boolean> {
    const found = await entriesAt(this.store, tree, [...directoriesAbove(path), path]);
    return !found.has(path) && [...found.values()].every(isTree);
  }

  private async compare({ base, onto }: Sides<Oid>): Promise<void> {
    const { store, compared } = this;
    const note = (path: string, before: TreeEntry | undefined, after: TreeEntry | undefined): void => {
      const [old, next] = [isTree(before) ? undefined : before, isTree(after) ? undefined : after];
      this.deleted.set(path, next ? undefined : old?.oid);
      this.added.set(path, old ? undefined : next?.oid);
    };
    this.compared = undefined; // Should this fail half-way, the next merge starts afresh.
    if (compared) {
      const paths = [
        ...(await changedPaths(store, compared.base, base)),
        ...(await changedPaths(store, compared.onto, onto)),
      ];
      const [before, after] = await Promise.all([entriesAt(store, base, paths), entriesAt(store, onto, paths)]);
      for (const path of paths) note(path, before.get(path), after.get(path));
    } else {
      this.deleted = new Unpaired();
      this.added = new Unpaired();
      for (const { path, before, after } of await changedFiles(store, base, onto)) note(path, before, after);
    }
    this.compared = { base, onto };
  }
}
