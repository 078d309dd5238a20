/** One conflicted file: its hunks, and what picking a side makes of it. */
import type { HunkChoice, HunkView } from '../../model/conflict.ts';
import type { Sides } from '../../model/merge.ts';
import { isRegularFile, type IndexEntry } from '../../model/objects.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { stageOf } from '../../model/conflict-groups.ts';
import { hunkBases } from './hunk-bases.ts';
import { byteText, hunkText, isHunk, parseHunks, replaceHunks, type Piece, type SideTexts } from './markers.ts';
import { suggest } from '../suggest/suggestions.ts';

/** Past this size, a file gets whole-file choices and the editor, but no view of single hunks. */
export const LARGEST_FILE_SHOWN = 2 * 1024 * 1024;

export type StageTexts = SideTexts & { base?: string };

export async function stageTexts(ws: Workspace, stages: readonly IndexEntry[]): Promise<StageTexts> {
  const entries = { base: stageOf({ stages }, 1), onto: stageOf({ stages }, 2), commit: stageOf({ stages }, 3) };
  const texts = Object.entries(entries).map(async ([side, entry]) =>
    entry && isRegularFile(entry) ? [[side, byteText(await ws.store.read(entry.oid, 'blob'))] as const] : [],
  );
  return Object.fromEntries((await Promise.all(texts)).flat());
}

export class ConflictedText {
  readonly pieces: Piece[];
  private cachedViews: HunkView[] | undefined;

  constructor(
    readonly text: string,
    private readonly labels: Sides<string>,
    private readonly names: Sides<string>,
    private readonly stages: StageTexts,
  ) {
    this.pieces = parseHunks(text, labels, stages);
  }

  get hunkCount(): number {
    return (this.pieces.length - 1) / 2;
  }

  /** Empty for a file that is too large to show. */
  get views(): HunkView[] {
    if (this.text.length > LARGEST_FILE_SHOWN) return [];
    if (this.cachedViews) return this.cachedViews;
    const { base } = this.stages;
    const hunks = this.pieces.filter(isHunk);
    const bases = base === undefined ? hunks.map((hunk) => hunk.base ?? '') : hunkBases(this.pieces, base);
    return (this.cachedViews = hunks.map(({ line, onto, commit }, n) => {
      const sides = { base: bases[n] ?? '', onto, commit };
      const suggestion = bases[n] === undefined ? undefined : suggest(sides, this.names);
      return { line, ...sides, ...(suggestion ? { suggestion } : {}) };
    }));
  }

  /** Decides one hunk, or all of them. A hunk with no suggestion stays as it is under `suggested`. */
  taking(choice: HunkChoice, only?: number): ConflictedText {
    const text = replaceHunks(this.pieces, (hunk, n, endsFile) => {
      if (only !== undefined && n !== only) return undefined;
      if (choice !== 'suggested') return hunkText(hunk, choice, endsFile, this.stages);
      const suggested = this.views[n]?.suggestion?.text;
      return suggested && hunkText({ ...hunk, commit: suggested }, 'commit', endsFile, this.stages);
    });
    const next = new ConflictedText(text, this.labels, this.names, this.stages);
    // A side can hold a conflict of its own, where a renamed file met another.
    return only === undefined && choice !== 'suggested' && next.hunkCount ? next.taking(choice) : next;
  }
}
