/** A conflicted file as a value. All text here has one character for each byte, so any encoding comes back exactly. */
import type { PlainPick } from '../../model/conflict.ts';
import { required } from '../../model/errors.ts';
import type { Side, Sides } from '../../model/merge.ts';
import { hunkBases } from './hunk-bases.ts';
import { matchHunks } from './hunk-matching.ts';
import { isHunk, parseHunks, textBytes, type Piece } from './markers.ts';
import { BOM, countNewlines } from '../../text/lines.ts';
import type { StageTexts } from './stage-texts.ts';

/** A hunk's number in the file as git merged it, from 1. It stays the same while other hunks are decided. */
export type HunkId = number;

export interface CleanRegion {
  kind: 'clean';
  text: string;
}

export interface HunkRegion {
  kind: 'hunk';
  id: HunkId;
  /** Undefined where it cannot be known, which is not the same as empty. */
  base: string | undefined;
  onto: string;
  commit: string;
  /** As it stands while it is open, markers included. */
  marked: string;
}

export type Region = CleanRegion | HunkRegion;

export interface OpenHunk extends HunkRegion {
  /** Of the opening marker in the document's text, from 1. */
  line: number;
}

/** A `text` is taken as it is. */
export type HunkPick = PlainPick | { text: string };

/** The merge that a marked file came from. */
export interface DocumentSource {
  labels: Sides<string>;
  stages: StageTexts;
  /** The same merge in git's diff3 style. Without it, only the markers can show a base. */
  diff3?: readonly Piece[];
}

const SIDES_TAKEN = {
  onto: ['onto'],
  commit: ['commit'],
  both: ['onto', 'commit'],
  'both-reversed': ['commit', 'onto'],
  base: ['base'],
  neither: [],
} as const;

function basesOf(pieces: readonly Piece[], { stages, diff3 }: DocumentSource): (string | undefined)[] {
  const hunks = pieces.filter(isHunk);
  if (stages.base === undefined) return hunks.map(({ base }) => base ?? '');
  return diff3 && hunks.length ? hunkBases(pieces, diff3) : hunks.map(({ base }) => base);
}

function regionsOf(pieces: readonly Piece[], source: DocumentSource, idAt: (position: number) => HunkId): Region[] {
  const bases = basesOf(pieces, source);
  return pieces.map((piece, n): Region => {
    if (!isHunk(piece)) return { kind: 'clean', text: piece };
    const position = (n - 1) / 2;
    const { onto, commit, whole } = piece;
    return { kind: 'hunk', id: idAt(position), base: bases[position], onto, commit, marked: whole };
  });
}

export class MergeDocument {
  /** The decided ones too. */
  readonly hunks: readonly HunkRegion[];

  private constructor(
    readonly source: DocumentSource,
    /** The file as git merged it, which numbers the hunks. */
    private readonly original: readonly Piece[],
    /** Clean regions and hunks alternate. A clean one, which may be empty, comes first and last. */
    readonly regions: readonly Region[],
    readonly picks: ReadonlyMap<HunkId, HunkPick>,
  ) {
    this.hunks = regions.filter((region) => region.kind === 'hunk');
  }

  /** `marked` is the file as git merged it, in any conflict style. */
  static parse(marked: string, source: DocumentSource): MergeDocument {
    const pieces = parseHunks(marked, source.labels, source.stages);
    const regions = regionsOf(pieces, source, (position) => position + 1);
    return new MergeDocument(source, pieces, regions, new Map());
  }

  /** The same file after it has been edited elsewhere. The hunks that are still in it keep their ids. */
  withText(edited: string): MergeDocument {
    const { source, original } = this;
    const pieces = parseHunks(edited, source.labels, source.stages);
    const matches = matchHunks(original, pieces);
    const originalCount = original.filter(isHunk).length;
    const regions = regionsOf(pieces, source, (position) => (matches[position] ?? originalCount + position) + 1);
    return new MergeDocument(source, original, regions, new Map());
  }

  /** Decides hunks, or decides them anew. */
  withPicks(picks: Iterable<readonly [HunkId, HunkPick]>): MergeDocument {
    const all = new Map(this.picks);
    const hunks = new Map(this.hunks.map((hunk) => [hunk.id, hunk]));
    for (const [id, pick] of picks) {
      const hunk = required(hunks.get(id), `hunk ${id}`);
      if (pick === 'base') required(hunk.base, `base of hunk ${id}`);
      all.set(id, pick);
    }
    return new MergeDocument(this.source, this.original, this.regions, all);
  }

  reopened(id: HunkId): MergeDocument {
    const picks = new Map(this.picks);
    picks.delete(id);
    return new MergeDocument(this.source, this.original, this.regions, picks);
  }

  openHunks(): OpenHunk[] {
    const open: OpenHunk[] = [];
    let line = 1;
    for (const region of this.regions) {
      if (region.kind === 'hunk' && !this.picks.has(region.id)) open.push({ ...region, line });
      line += countNewlines(this.textOf(region));
    }
    return open;
  }

  /** The file, with markers around the hunks that are open. */
  text(): string {
    return this.regions.map((region) => this.textOf(region)).join('');
  }

  bytes(): Buffer {
    return textBytes(this.text());
  }

  /** What the region comes to in the file. */
  textOf(region: Region): string {
    if (region.kind === 'clean') return region.text;
    const pick = this.picks.get(region.id);
    if (pick === undefined) return region.marked;
    if (typeof pick !== 'string') return pick.text;
    const sides = SIDES_TAKEN[pick].filter((side) => region[side]);
    const parts = sides.map((side, n) => {
      const text = region[side] ?? '';
      // A byte order mark belongs only at the start of a file.
      return n > 0 && text.startsWith(BOM) ? text.slice(BOM.length) : text;
    });
    const last = sides.at(-1);
    return last ? this.endingLike(last, region.id, parts.join('')) : '';
  }

  /** A marker needs a line of its own, so git gave a file's last line a newline that the side may not have had. */
  endingLike(side: Side | 'base', id: HunkId, lines: string): string {
    const file = this.source.stages[side];
    const tail = this.regions.at(-1);
    const endsFile = this.hunks.at(-1)?.id === id && tail?.kind === 'clean' && tail.text === '';
    if (!endsFile || !file || file.endsWith('\n')) return lines;
    return lines.replace(file.endsWith('\r') ? /\n$/ : /\r?\n$/, '');
  }
}
