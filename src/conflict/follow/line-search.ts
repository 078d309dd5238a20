/** Walks upstream's commits to the file that some lines are in now. */
import { changedFiles, type PathChange } from '../../git/objects/trees.ts';
import { cached } from '../../model/lists.ts';
import { fileName, type Oid, type TreeEntry } from '../../model/objects.ts';
import { linesOfEntry } from '../explain/file-versions.ts';
import type { UpstreamHistory } from '../explain/upstream-history.ts';
import type { ConflictSet } from '../model/conflict-set.ts';
import type { LineRange } from './line-edits.ts';
import { keyOf, weightOf } from './places.ts';

const MOST_MOVES = 8;
const MOST_FILES_SEARCHED = 200;
const MOST_FILES_FETCHED = 20;
const LINES_AROUND = 6;

export interface Destination {
  path: string;
  /** The one that took the lines from the file that they were in at first. */
  commit: Oid;
}

/** The lines by which an edit's surroundings are known: those near it, in the range, that the file has only once. */
export function landmarksOf(base: readonly string[], edit: LineRange, within: LineRange): string[] {
  const keys = base.map(keyOf);
  return keys
    .slice(Math.max(within.start, edit.start - LINES_AROUND), Math.min(within.end, edit.end + LINES_AROUND))
    .filter((key) => weightOf(key) > 0 && keys.indexOf(key) === keys.lastIndexOf(key));
}

export class LineSearch {
  private readonly keys = new Map<Oid | undefined, Promise<Set<string>>>();
  private allChanges: Promise<PathChange[]> | undefined;

  constructor(
    private readonly set: ConflictSet,
    private readonly history: UpstreamHistory,
  ) {}

  /** Undefined where the lines stayed in the file, are gone, or went to several files. */
  async destinationOf(landmarks: readonly string[], origin: string): Promise<Destination | undefined> {
    if (landmarks.length < 2) return undefined;
    let path = origin;
    let commit: Oid | undefined;
    for (let moves = 0; moves < MOST_MOVES; moves++) {
      const { changes, renamed } = await this.history.ofFile(path);
      path = renamed?.path ?? path;
      if (await this.holds(await this.set.entryOf('onto', path), landmarks))
        return commit ? { path, commit } : undefined;
      const departure = await this.history.changeThatEnded(changes, (version) => this.holds(version, landmarks));
      if (!departure) return undefined;
      let arrivals = await this.arrivals(await this.history.changesIn(departure.commit), landmarks, path);
      // One commit may have copied the lines, and another removed them.
      if (arrivals.length === 0) arrivals = await this.arrivals(await this.changesSinceBase(), landmarks, path);
      const [arrival, another] = arrivals;
      if (arrival === undefined || another !== undefined) return undefined;
      path = arrival;
      commit ??= departure.commit;
    }
    return undefined;
  }

  private changesSinceBase(): Promise<PathChange[]> {
    const { ws, trees } = this.set;
    this.allChanges ??= changedFiles(ws.store, trees.base, trees.onto);
    return this.allChanges;
  }

  /** The files that gained the lines. Of too many, only those with the old file's name are read. */
  private async arrivals(
    changes: readonly PathChange[],
    landmarks: readonly string[],
    from: string,
  ): Promise<string[]> {
    const most = this.set.ws.store.promisor ? MOST_FILES_FETCHED : MOST_FILES_SEARCHED;
    let files = changes.filter(({ after }) => after);
    if (files.length > most) files = files.filter(({ path }) => fileName(path) === fileName(from));
    if (files.length > most) return [];
    const gains = files.map(async ({ path, before, after }) =>
      (await this.holds(after, landmarks)) && !(await this.holds(before, landmarks)) ? [path] : [],
    );
    return (await Promise.all(gains)).flat();
  }

  /** Most of the lines are enough, since upstream may have edited some. */
  private async holds(version: TreeEntry | undefined, landmarks: readonly string[]): Promise<boolean> {
    const read = async (): Promise<Set<string>> => new Set((await linesOfEntry(this.set.ws, version)).map(keyOf));
    const keys = await cached(this.keys, version?.oid, read);
    return landmarks.filter((key) => keys.has(key)).length * 2 > landmarks.length;
  }
}
