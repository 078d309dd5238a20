/** The files of a merge's conflicts with their hunks and hints, whether they are on a disk or only in memory. */
import { asChoice, type ChoiceContext } from '../conflict/explain/choice-commands.ts';
import { mostConflictsTraced, type Described } from '../conflict/explain/describe.ts';
import { movedToOf, withMoves } from '../conflict/explain/moved-code.ts';
import { hunkOptions } from '../conflict/explain/file-kinds.ts';
import { mergeFileOf } from '../conflict/merge-file.ts';
import type { ConflictSet } from '../conflict/model/conflict-set.ts';
import { entryText } from '../conflict/model/entry-text.ts';
import { isHunk, parseHunks } from '../conflict/model/markers.ts';
import type { MergeDocument } from '../conflict/model/merge-document.ts';
import { readDocuments } from '../conflict/model/read-documents.ts';
import {
  hunkSupportOf,
  inMebibytes,
  LARGEST_FILE_PARSED,
  LARGEST_FILE_SHOWN,
  type HunkSupport,
} from '../conflict/model/size-limits.ts';
import type { HunkContext } from '../conflict/suggest/candidates.ts';
import { hunkViews } from '../conflict/suggest/hunk-choices.ts';
import { mergirafResult } from '../conflict/suggest/mergiraf.ts';
import { hasHunks, pathOf, suggestionOf, type Choice, type Conflict, type FileText } from '../model/conflict.ts';
import { ReplantError, required } from '../model/errors.ts';
import type { MergeFile } from '../model/merge-file.ts';
import { listed } from '../text/display.ts';

const MOST_FILES_FOR_MERGIRAF = 20;

/** Gives those of the files that are no longer as git merged them. Null stands for one that is gone. */
export type ChangedFiles = (paths: readonly string[]) => Promise<Map<string, FileText | null>>;

export interface WorkingText {
  document: MergeDocument;
  isRaw: boolean;
  /** The file has no hunk left, so `document` is git's merge, and deciding its hunks replaces the file. */
  replacesFile: boolean;
}

export class ConflictFiles {
  /** The files as git merged them, which never changes. */
  private readonly documents = new Map<string, MergeDocument>();

  constructor(
    readonly set: ConflictSet,
    readonly described: Described,
    readonly changedFiles: ChangedFiles,
  ) {}

  /** Undefined for a conflict that is not about lines. */
  async texts(conflicts: readonly Conflict[]): Promise<(WorkingText | undefined)[]> {
    const withLines = conflicts.filter(hasHunks);
    const unparsed = (await this.withSupport(withLines, 'none')).map(pathOf);
    if (unparsed.length) {
      throw new ReplantError(
        `the hunks of a file over ${inMebibytes(LARGEST_FILE_PARSED)} cannot be decided: ${listed(unparsed)}`,
        'Take a side with --whole-file, or edit the file and stage it.',
      );
    }
    const changed = await this.changedFiles(withLines.map(pathOf));
    const documents = await this.mergedDocuments(withLines);
    return conflicts.map((conflict) => {
      const path = pathOf(conflict);
      const document = documents.get(conflict);
      if (!document) return undefined;
      const current = changed.get(path);
      const edited = current && document.withText(current.text);
      if (edited && (edited.hunks.length || !this.set.merged(path)))
        return { document: edited, isRaw: current.isRaw, replacesFile: false };
      return { document, isRaw: false, replacesFile: changed.has(path) };
    });
  }

  /** Every hunk, decided or open. Undefined for a conflict that is not about lines, or a file too large to show. */
  async mergeFile(conflict: Conflict): Promise<MergeFile | undefined> {
    if ((await this.withSupport([conflict], 'one by one')).length === 0) return undefined;
    const path = pathOf(conflict);
    const merged = required((await this.mergedDocuments([conflict])).get(conflict), 'document');
    const current = (await this.changedFiles([path])).get(path) ?? undefined;
    if (current && current.text.length > LARGEST_FILE_SHOWN) return undefined;
    const file = mergeFileOf(merged, current, this.hunkContext(conflict));
    return { ...file, hunks: await this.withHistory(conflict, file.hunks, true) };
  }

  /** How many hunks git's merge left in the file. It is quick, since it looks for no bases. 0 for a file too large to show. */
  async countHunks(conflict: Conflict): Promise<number> {
    const { set } = this;
    const text = hasHunks(conflict)
      ? await entryText(set.ws, set.merged(pathOf(conflict)), LARGEST_FILE_SHOWN)
      : undefined;
    return text ? parseHunks(text, set.merge.labels).filter(isHunk).length : 0;
  }

  /** Adds what is known about each open hunk, and the choice of the suggestions where every hunk has one. */
  async withHunks(conflicts: readonly Conflict[]): Promise<Conflict[]> {
    const shown = await this.withSupport(conflicts, 'one by one');
    const texts = new Map((await this.texts(shown)).map((text, n) => [shown[n], text]));
    return Promise.all(
      conflicts.map(async (given, n) => {
        const isTraced = n < mostConflictsTraced(this.set);
        const conflict = isTraced ? await this.withMoves(given) : given;
        const working = texts.get(given);
        const views = working && !working.replacesFile ? hunkViews(working.document, this.hunkContext(conflict)) : [];
        if (views.length === 0) return conflict;
        const hunks = await this.withHistory(conflict, views, isTraced || conflict.movedTo !== undefined);
        const movedTo = hunks.find((hunk) => hunk.movedTo !== undefined)?.movedTo;
        const choices = conflict.choices.filter(({ id }) => id !== 'follow' || movedTo !== undefined);
        const reasons = new Set(hunks.map((hunk) => suggestionOf(hunk)?.reason));
        const option = {
          id: 'suggested',
          label: `take the suggestion (${[...reasons].join('; ')})`,
          remedy: { hunks: 'suggested' as const },
        };
        const suggested = reasons.has(undefined) ? [] : [asChoice(option, this.choiceContext(pathOf(conflict)))];
        if (n < MOST_FILES_FOR_MERGIRAF) suggested.push(...(await this.mergirafChoice(conflict)));
        return {
          ...conflict,
          hunks,
          cause: hunks[0]?.cause ?? conflict.cause,
          movedTo,
          choices: [...choices, ...suggested],
        };
      }),
    );
  }

  /** Says where the lines went, and offers `follow`. Of a long list of conflicts, only the first come with that. */
  async withMoves(conflict: Conflict): Promise<Conflict> {
    return withMoves(conflict, await this.described.moves.of(conflict));
  }

  /** `note` says what has become of the earlier resolution. */
  asRemembered(conflict: Conflict, note: string): Conflict {
    const path = pathOf(conflict);
    const accept = {
      id: 'remembered',
      label: 'accept the remembered resolution',
      remedy: { edits: [[path, 'disk'] as const] },
    };
    return {
      ...conflict,
      state: 'remembered',
      hint: `${conflict.hint} You have resolved this before, and ${note}.`,
      choices: [asChoice(accept, this.choiceContext(path)), ...conflict.choices],
    };
  }

  /** A file that has found its place may still have conflicting lines. */
  conflictOfLines(path: string, hint: string, state: Conflict['state']): Conflict {
    const { names, commit } = this.set;
    const choices = hunkOptions(names).map((option) => asChoice(option, this.choiceContext(path)));
    return { commit, kind: 'content', paths: [path], stages: [], hint, choices, state };
  }

  hunkContext(conflict: Conflict): HunkContext {
    return { path: pathOf(conflict), names: this.set.names };
  }

  choiceContext(path: string): ChoiceContext {
    return { path, stages: [], outsideCone: this.described.outsideCone.has(path) };
  }

  /** Those that are about lines, and whose files are of that size. */
  private async withSupport(conflicts: readonly Conflict[], wanted: HunkSupport): Promise<Conflict[]> {
    const withLines = conflicts.filter(hasHunks);
    const supports = await Promise.all(withLines.map((each) => hunkSupportOf(this.set, pathOf(each), each.stages)));
    return withLines.filter((_, n) => supports[n] === wanted);
  }

  private async withHistory<Hunk extends Pick<MergeFile['hunks'][number], 'id' | 'base' | 'onto' | 'commit' | 'cause'>>(
    conflict: Conflict,
    hunks: readonly Hunk[],
    isTraced: boolean,
  ): Promise<Hunk[]> {
    const sides = hunks.map(({ base = '', onto, commit }) => ({ base, onto, commit }));
    const causes = await this.described.causes.ofHunks(conflict, sides, isTraced);
    const moves = isTraced ? await this.described.moves.of(conflict) : [];
    return hunks.map((hunk, n) => ({ ...hunk, cause: causes[n], movedTo: movedToOf(moves, hunk.id) }));
  }

  private async mergedDocuments(conflicts: readonly Conflict[]): Promise<Map<Conflict, MergeDocument>> {
    // A file that was staged with markers in it comes back as a conflict with no stages.
    const keyOf = ({ paths, stages }: Conflict): string => `${stages.length} ${paths[0]}`;
    const unread = conflicts.filter((conflict) => !this.documents.has(keyOf(conflict)));
    const read = await readDocuments(this.set, unread);
    for (const [n, conflict] of unread.entries()) this.documents.set(keyOf(conflict), required(read[n], 'document'));
    return new Map(conflicts.map((conflict) => [conflict, required(this.documents.get(keyOf(conflict)), 'document')]));
  }

  private async mergirafChoice(conflict: Conflict): Promise<Choice[]> {
    const { set } = this;
    const path = pathOf(conflict);
    const data = await mergirafResult(set.ws, path, conflict.stages);
    const merged = set.merged(path);
    if (!data || !merged) return [];
    const edits = [[path, { mode: merged.mode, oid: set.ws.store.add('blob', data) }] as const];
    const option = { id: 'mergiraf', label: "take mergiraf's merge of the file", remedy: { edits } };
    return [asChoice(option, this.choiceContext(path))];
  }
}
