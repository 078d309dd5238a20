/** The conflicts of a waiting stop, as they stand in its worktree right now. */
import { asChoice, type ChoiceContext } from '../conflict/explain/choice-commands.ts';
import { describeConflicts, type Described } from '../conflict/explain/describe.ts';
import { hunkOptions } from '../conflict/explain/file-kinds.ts';
import { byteText } from '../conflict/model/markers.ts';
import { pathsWithMarkers } from '../conflict/model/leftovers.ts';
import type { MergeDocument } from '../conflict/model/merge-document.ts';
import { readDocuments } from '../conflict/model/read-documents.ts';
import { hunkViews } from '../conflict/suggest/hunk-choices.ts';
import { mergirafResult } from '../conflict/suggest/mergiraf.ts';
import type { ConflictSet } from '../conflict/model/conflict-set.ts';
import { conflictsOfHalt } from '../conflict/sources/from-halt.ts';
import type { Worktree } from '../git/repository.ts';
import { localChanges } from '../git/status.ts';
import { hasHunks, type Choice, type Conflict, type HunkView } from '../model/conflict.ts';
import { required } from '../model/errors.ts';
import { pathsOf } from '../model/objects.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { Disk } from '../worktree/disk.ts';
import { matchingFiles, type PathStates } from '../worktree/path-states.ts';
import { requireWorktreeOfStop } from '../stop/conclude.ts';
import { withSplitsAsTrees } from '../stop/path-splits.ts';
import type { Stop } from '../storage/stop-file.ts';

const MOST_FILES_FOR_MERGIRAF = 20;

export interface WorkingText {
  document: MergeDocument;
  /** Whether it is the bytes on disk. Otherwise it is git's merge, as stored. */
  fromDisk: boolean;
  /** The file on disk has no hunk left, so that deciding them again replaces it. */
  replacesFile: boolean;
}

export class StopView {
  /** The files as git merged them, which does not change while the stop waits. */
  private readonly documents = new Map<string, MergeDocument>();

  private constructor(
    readonly ws: Workspace,
    public stop: Stop,
    readonly place: Worktree & { root: string },
    readonly set: ConflictSet,
    private readonly described: Described,
  ) {}

  static async open(ws: Workspace, stop: Stop): Promise<StopView> {
    const place = requireWorktreeOfStop(ws, stop);
    const { plan, halt } = await withSplitsAsTrees(ws, stop);
    const set = await conflictsOfHalt(ws, plan, halt);
    return new StopView(ws, stop, place, set, await describeConflicts(set));
  }

  async conflicts(): Promise<Conflict[]> {
    const { ws, stop, place } = this;
    if (this.described.conflicts.length === 0) return [];
    const local = await localChanges(place.git);
    const unmerged = new Set(pathsOf(local.filter((change) => change.unmerged)));
    const staged = local.flatMap((change) => (change.staged ? change.entries : []));
    const marked = new Set(await pathsWithMarkers(ws, stop.halt.merge, staged));
    const known = this.described.conflicts.map((conflict): Conflict => {
      const [path = ''] = conflict.paths;
      let isOpen = !stop.settled.includes(path);
      if (conflict.stages.length) {
        isOpen = conflict.stages.some((entry) => unmerged.has(entry.path));
        if (!isOpen && hasHunks(conflict) && marked.has(path)) {
          // Its own conflict reports the markers, so the file is not listed a second time.
          marked.delete(path);
          isOpen = true;
        }
      }
      if (!isOpen) return { ...conflict, state: 'resolved' };
      return stop.reused.includes(path) ? this.asRemembered(conflict, path) : conflict;
    });
    return [...known, ...[...marked].map((path) => this.leftoverMarkers(path))];
  }

  /** Undefined for a conflict that is not about lines. */
  async texts(conflicts: readonly Conflict[]): Promise<(WorkingText | undefined)[]> {
    const { ws, place, set } = this;
    const disk = new Disk(place);
    const paths = conflicts.filter(hasHunks).map((conflict) => required(conflict.paths[0], 'path'));
    const files = new Map(paths.map((path) => [path, disk.read(path)]));
    const current: PathStates = new Map(
      [...files].map(([path, file]) => [
        path,
        { entries: [], file: file ? { mode: file.mode, oid: ws.store.idOf('blob', file.data), raw: true } : null },
      ]),
    );
    const untouched = await matchingFiles(
      ws,
      place,
      current,
      new Map(paths.map((path) => [path, set.merged(path) ?? null])),
    );
    const documents = await this.mergedDocuments(conflicts.filter(hasHunks));
    return conflicts.map((conflict) => {
      const [path = ''] = conflict.paths;
      const document = documents.get(conflict);
      if (!document) return undefined;
      const data = untouched.has(path) ? undefined : files.get(path)?.data;
      const edited = data && document.withText(byteText(data));
      if (edited && (edited.hunks.length || !set.merged(path)))
        return { document: edited, fromDisk: true, replacesFile: false };
      return { document, fromDisk: false, replacesFile: !untouched.has(path) };
    });
  }

  async hunks(conflict: Conflict, { document }: WorkingText): Promise<HunkView[]> {
    const views = hunkViews(document, this.set.names);
    const causes = await this.described.causes.ofHunks(conflict, views);
    return views.map((view, n) => ({ ...view, cause: causes[n] }));
  }

  /** Adds what is known about each hunk, and the choice of the suggestions where every hunk has one. */
  async withHunks(conflicts: readonly Conflict[]): Promise<Conflict[]> {
    const texts = await this.texts(conflicts);
    return Promise.all(
      conflicts.map(async (conflict, n) => {
        const working = texts[n];
        const views = working && !working.replacesFile ? await this.hunks(conflict, working) : [];
        if (views.length === 0) return conflict;
        const hunks = views.map(({ line, cause, suggestion }) => ({ line, cause, suggestion: suggestion?.reason }));
        const reasons = new Set(hunks.map(({ suggestion }) => suggestion));
        const option = {
          id: 'suggested',
          label: `take the suggestion (${[...reasons].join('; ')})`,
          remedy: { hunks: 'suggested' as const },
        };
        const suggested = reasons.has(undefined) ? [] : [asChoice(option, this.choiceContext(conflict.paths[0] ?? ''))];
        if (n < MOST_FILES_FOR_MERGIRAF) suggested.push(...(await this.mergirafChoice(conflict)));
        return {
          ...conflict,
          hunks,
          cause: hunks[0]?.cause ?? conflict.cause,
          choices: [...conflict.choices, ...suggested],
        };
      }),
    );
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
    const [path = ''] = conflict.paths;
    const data = await mergirafResult(this.ws, path, conflict.stages);
    const merged = this.set.merged(path);
    if (!data || !merged) return [];
    const edits = [[path, { mode: merged.mode, oid: this.ws.store.add('blob', data) }] as const];
    return [
      asChoice(
        { id: 'mergiraf', label: "take mergiraf's merge of the file", remedy: { edits } },
        this.choiceContext(path),
      ),
    ];
  }

  private choiceContext(path: string): ChoiceContext {
    return { path, stages: [], outsideCone: this.described.outsideCone.has(path) };
  }

  private asRemembered(conflict: Conflict, path: string): Conflict {
    const accept = {
      id: 'remembered',
      label: 'accept the remembered resolution',
      remedy: { edits: [[path, 'disk'] as const] },
    };
    return {
      ...conflict,
      state: 'remembered',
      hint: `${conflict.hint} You have resolved this before, and that resolution is reused; "git replant resolve --forget" takes it back.`,
      choices: [asChoice(accept, this.choiceContext(path)), ...conflict.choices],
    };
  }

  /** A file that has found its place may still have conflicting lines. */
  private leftoverMarkers(path: string): Conflict {
    const { names } = this.set;
    return {
      commit: this.stop.halt.step.commit,
      kind: 'content',
      paths: [path],
      stages: [],
      hint: `${path} is staged, but still has conflicting lines of ${names.onto} and ${names.commit}.`,
      choices: hunkOptions(names).map((option) => asChoice(option, this.choiceContext(path))),
      state: 'open',
    };
  }
}
