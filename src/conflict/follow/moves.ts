/** Where upstream moved what a commit edits, and whether the edit can follow. */
import { stageOf } from '../../model/conflict-groups.ts';
import { pathOf, type Cause } from '../../model/conflict.ts';
import { required } from '../../model/errors.ts';
import { cached } from '../../model/lists.ts';
import { linesOf, withoutLineEnding } from '../../text/lines.ts';
import type { Causes } from '../explain/causes.ts';
import { linesOfEntry, versionsOf, type ConflictPaths, type FileVersions } from '../explain/file-versions.ts';
import type { ConflictSet } from '../model/conflict-set.ts';
import type { HunkId, HunkRegion, MergeDocument } from '../model/merge-document.ts';
import { readDocuments } from '../model/read-documents.ts';
import { hunkSupportOf } from '../model/size-limits.ts';
import { withPatches } from './carry.ts';
import { rangeOfHunk, touches, withEdits, type LineEdit, type LineRange } from './line-edits.ts';
import { landmarksOf, LineSearch } from './line-search.ts';
import { keyOf, patchOf, placesOf, type Patch } from './places.ts';

const MOST_EDITS_IN_A_FILE = 100;

/** One edit, and the file that its lines are in now. */
export interface MovedEdit {
  path: string;
  patch: Patch;
}

/** What became of a deleted file, or of one hunk's lines. */
export interface Move {
  hunk?: HunkId;
  /** More than one where they were split up. */
  paths: string[];
  cause: Cause | undefined;
  /** Absent unless every edit has one clear place. */
  edits?: MovedEdit[];
}

/** Whether upstream took away several lines at one of the commit's edits. It spares most conflicts the search. */
function mayHaveMoved({ commitEdits, ontoEdits }: FileVersions): boolean {
  return ontoEdits.some((other) => other.end - other.start > 1 && commitEdits.some((own) => touches(own, other)));
}

/** Undefined unless they are all that the commit's side of the hunk does. */
function editsOfHunk({ base, commitEdits }: FileVersions, hunk: HunkRegion, range: LineRange): LineEdit[] | undefined {
  const edits = commitEdits.filter(({ start, end }) => start >= range.start && end <= range.end);
  const inHunk = edits.map(({ start, end, added }) => ({ start: start - range.start, end: end - range.start, added }));
  const result = withEdits(base.slice(range.start, range.end), inHunk);
  return edits.length && withoutLineEnding(result) === withoutLineEnding(hunk.commit) ? edits : undefined;
}

interface Suspect {
  versions: FileVersions;
  document: MergeDocument;
}

/** By path: the conflicts whose lines may have moved. git merges them again all at once. */
async function suspectsAmong(set: ConflictSet, conflicts: readonly ConflictPaths[]): Promise<Map<string, Suspect>> {
  const checked = conflicts.map(async (conflict) => {
    if (conflict.kind !== 'content' || (await hunkSupportOf(set, pathOf(conflict), conflict.stages)) !== 'one by one')
      return [];
    const versions = await versionsOf(set.ws, conflict);
    const isSuspect = versions && versions.commitEdits.length <= MOST_EDITS_IN_A_FILE && mayHaveMoved(versions);
    return isSuspect ? [{ ...conflict, versions }] : [];
  });
  const suspects = (await Promise.all(checked)).flat();
  const documents = await readDocuments(set, suspects);
  return new Map(
    suspects.map((each, n) => [
      pathOf(each),
      { versions: each.versions, document: required(documents[n], 'document') },
    ]),
  );
}

export class Moves {
  private readonly found = new Map<string, Promise<Move[]>>();
  private readonly search: LineSearch;
  private tracedSuspects: Promise<Map<string, Suspect>> | undefined;

  constructor(
    private readonly set: ConflictSet,
    private readonly causes: Causes,
    private readonly conflicts: readonly ConflictPaths[],
    /** Those that are sure to be asked about. */
    private readonly traced: readonly ConflictPaths[],
  ) {
    this.search = new LineSearch(set, causes.history);
  }

  async of(conflict: ConflictPaths): Promise<Move[]> {
    if (!this.set.history || !stageOf(conflict, 1) || !stageOf(conflict, 3)) return [];
    return cached(this.found, pathOf(conflict), async () => {
      if (conflict.kind === 'content') return this.ofHunks(conflict);
      return conflict.kind === 'modify/delete' || conflict.kind === 'rename/delete' ? this.ofFile(conflict) : [];
    });
  }

  private async ofFile(conflict: ConflictPaths): Promise<Move[]> {
    const { set, causes } = this;
    const origin = causes.originOf(conflict);
    const { renamed } = await causes.history.ofFile(origin);
    const newPath = renamed && (await set.entryOf('onto', renamed.path)) ? renamed.path : undefined;
    const { base = [], commitEdits = [] } = (await versionsOf(set.ws, conflict)) ?? {};
    const tried = commitEdits.length > MOST_EDITS_IN_A_FILE ? [] : commitEdits;
    const edits: MovedEdit[] = [];
    for (const edit of tried) {
      const landmarks = landmarksOf(base, edit, { start: 0, end: base.length });
      const path = (await this.search.destinationOf(landmarks, origin))?.path ?? newPath;
      if (path !== undefined) edits.push({ path, patch: patchOf(base, edit, path === newPath) });
    }
    const paths = edits.length || newPath === undefined ? [...new Set(edits.map(({ path }) => path))] : [newPath];
    if (paths.length === 0) return [];
    const keepsMode = stageOf(conflict, 1)?.mode === stageOf(conflict, 3)?.mode;
    const isWhole = keepsMode && edits.length > 0 && edits.length === commitEdits.length;
    const cause = await causes.ofPaths(conflict);
    return [{ paths, cause, edits: isWhole && (await this.apply(edits)) ? edits : undefined }];
  }

  private async ofHunks(conflict: ConflictPaths): Promise<Move[]> {
    const { set, traced } = this;
    const path = pathOf(conflict);
    const suspects = traced.some((each) => pathOf(each) === path)
      ? (this.tracedSuspects ??= suspectsAmong(set, traced))
      : suspectsAmong(set, [conflict]);
    const suspect = (await suspects).get(path);
    if (!suspect) return [];
    const { versions, document } = suspect;
    const moves: Move[] = [];
    for (const hunk of document.hunks) {
      const move = await this.ofHunk(conflict, versions, document, hunk);
      if (move) moves.push(move);
    }
    return moves;
  }

  private async ofHunk(
    conflict: ConflictPaths,
    versions: FileVersions,
    document: MergeDocument,
    hunk: HunkRegion,
  ): Promise<Move | undefined> {
    const { base, commitEdits } = versions;
    const range = rangeOfHunk(base, commitEdits, hunk.base ?? '');
    const own = range && editsOfHunk(versions, hunk, range);
    if (!range || !own) return undefined;
    const inHunk = new Set(linesOf(hunk.onto).map(keyOf));
    const inFile = new Set(linesOf(document.source.stages.onto ?? '').map(keyOf));
    const edits: MovedEdit[] = [];
    let mover: string | undefined;
    for (const edit of own) {
      const landmarks = landmarksOf(base, edit, range);
      const isMostlyIn = (keys: Set<string>): boolean =>
        landmarks.filter((key) => keys.has(key)).length * 2 > landmarks.length;
      const patch = patchOf(base, edit, false);
      if (landmarks.length < 2 || isMostlyIn(inHunk) || placesOf(patch, linesOf(hunk.onto)).length) continue;
      const staysInFile = isMostlyIn(inFile);
      const other = staysInFile
        ? undefined
        : await this.search.destinationOf(landmarks, this.causes.originOf(conflict));
      if (staysInFile || other) edits.push({ path: other?.path ?? pathOf(conflict), patch });
      mover ??= other?.commit;
    }
    if (edits.length === 0) return undefined;
    const [cause] = mover
      ? [await this.causes.describe(mover)]
      : await this.causes.ofHunks(conflict, [{ ...hunk, base: hunk.base ?? '' }]);
    const applies = edits.length === own.length && (await this.apply(edits));
    const paths = [...new Set(edits.map(({ path }) => path))];
    return { hunk: hunk.id, paths, cause, edits: applies ? edits : undefined };
  }

  /** Whether the edits apply to the files as git merged them. */
  private async apply(edits: readonly MovedEdit[]): Promise<boolean> {
    const { set } = this;
    const paths = [...new Set(edits.map(({ path }) => path))];
    await set.include(paths);
    for (const path of paths) {
      // Writing the file would settle a conflict about its name or its existence without asking.
      if (this.conflicts.some((each) => each.paths.includes(path) && each.kind !== 'content')) return false;
      const text = (await linesOfEntry(set.ws, set.merged(path))).join('');
      const patches = edits.filter((edit) => edit.path === path).map(({ patch }) => patch);
      const result = withPatches(text, patches, set.merge.labels);
      if (result === undefined || result === text) return false;
    }
    return true;
  }
}
