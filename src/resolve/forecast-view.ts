/** The conflicts of one halt of a forecast, with what has been decided about them. It changes nothing but itself. */
import { describeConflicts, type Described } from '../conflict/explain/describe.ts';
import type { ConflictSet } from '../conflict/model/conflict-set.ts';
import { entryText } from '../conflict/model/entry-text.ts';
import { markedFiles } from '../conflict/model/marked-files.ts';
import { textBytes } from '../conflict/model/markers.ts';
import { resolutionStoreOf } from '../conflict/remembered.ts';
import { conflictsOfHalt } from '../conflict/sources/from-halt.ts';
import { resolutionsInMerges } from '../conflict/sources/merge-resolutions.ts';
import { applyResolutions } from '../merge/apply-resolutions.ts';
import { conflictKey } from '../merge/conflict-key.ts';
import { withMarkersOf } from '../merge/open-markers.ts';
import { hasHunks, pathOf, type Conflict, type FileText, type PathEdit } from '../model/conflict.ts';
import { required } from '../model/errors.ts';
import { addTo, cached } from '../model/lists.ts';
import type { Side } from '../model/merge.ts';
import { sameEntry, type TreeEntry } from '../model/objects.ts';
import type { Halt } from '../model/outcome.ts';
import type { Plan } from '../model/plan.ts';
import type { Resolution, Resolutions } from '../model/resolution.ts';
import { recalled } from '../stop/reuse.ts';
import { readSaved } from '../storage/saved-resolutions.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { ConflictFiles } from './conflict-files.ts';
import { editsOf, type Decision } from './decisions.ts';
import { groupOf, markedPaths, resolutionOfEdits, type CurrentEntries } from './in-memory.ts';

export interface Decided {
  resolutions: Resolutions;
  /** By path: files that are filled in from an earlier resolution, which has not been accepted yet. */
  remembered: ReadonlyMap<string, TreeEntry>;
}

async function rememberedFiles(ws: Workspace, plan: Plan, halt: Halt): Promise<Map<string, TreeEntry>> {
  const files = resolutionStoreOf(ws.repo) === 'off' ? [] : await markedFiles(ws, halt.merge);
  const own = await recalled(ws, files, []);
  const others = files.filter(({ path }) => !own.has(path));
  const texts = new Map([...own, ...(await resolutionsInMerges(ws, plan, halt, others))]);
  return new Map(
    files.flatMap(({ path, entry: { mode } }) => {
      const text = texts.get(path);
      return text === undefined ? [] : [[path, { mode, oid: ws.store.add('blob', textBytes(text)) }] as const];
    }),
  );
}

function editsIn({ entries }: Resolution): PathEdit[] {
  return entries.map(({ path, entry }) => [path, entry]);
}

/** Whether the two make different things of some path. */
function contradicts(one: Resolution, other: Resolution): boolean {
  return one.entries.some(({ path, entry }) =>
    other.entries.some((each) => each.path === path && !sameEntry(each.entry ?? undefined, entry ?? undefined)),
  );
}

export class ForecastView {
  readonly files: ConflictFiles;
  /** The original conflicts with their keys, by path. */
  private readonly owners: ReadonlyMap<string, [string, Conflict]>;
  private readonly currentEntries = new WeakMap<Decided, CurrentEntries>();

  private constructor(
    readonly set: ConflictSet,
    described: Described,
    /** The conflicts as git's merge left them, by key. */
    private readonly original: ReadonlyMap<string, Conflict>,
    public decided: Decided,
  ) {
    this.files = new ConflictFiles(set, described, (paths) => this.changedFiles(paths));
    this.owners = new Map([...original].map(([key, conflict]) => [pathOf(conflict), [key, conflict]]));
  }

  /** `taken` are the resolutions that follow from a standing side, and so are not saved. */
  static async open(ws: Workspace, plan: Plan, halt: Halt, taken: readonly Resolution[]): Promise<ForecastView> {
    const set = await conflictsOfHalt(ws, plan, halt);
    const described = await describeConflicts(set);
    const original = new Map<string, Conflict>();
    const resolutions = new Map<string, Resolution>();
    for (const conflict of described.conflicts) {
      const key = await conflictKey(ws.store, set.merge, groupOf(set, conflict));
      original.set(key, conflict);
      const resolution = readSaved(ws, key, []) ?? taken.find((each) => each.key === key);
      if (resolution) resolutions.set(key, await withMarkersOf(ws.store, resolution, set.merge.labels));
    }
    const { used } = await applyResolutions(ws.store, set.merge, resolutions);
    // One that has lapsed must not be shown as resolved.
    for (const [key, resolution] of resolutions)
      if (!resolution.openMarkers && !used.includes(resolution)) resolutions.delete(key);
    return new ForecastView(set, described, original, {
      resolutions,
      remembered: await rememberedFiles(ws, plan, halt),
    });
  }

  /** The resolved ones too. A file whose lines conflict once it has its place follows the conflict about the place. */
  async conflicts(): Promise<Conflict[]> {
    const { resolutions, remembered } = this.decided;
    const lists = [...this.original].map(async ([key, conflict]): Promise<Conflict[]> => {
      const resolution = resolutions.get(key);
      if (!resolution)
        return [
          hasHunks(conflict) && remembered.has(pathOf(conflict))
            ? this.files.asRemembered(conflict, 'that resolution is filled in')
            : conflict,
        ];
      const marked = resolution.openMarkers ? await markedPaths(this.set, resolution.entries) : [];
      const placed = (resolution.placedFiles ?? []).map((path) => this.linesConflict(path, marked.includes(path)));
      return [{ ...conflict, state: hasHunks(conflict) && marked.length ? 'open' : 'resolved' }, ...placed];
    });
    return (await Promise.all(lists)).flat();
  }

  /** What would be decided afterwards. */
  async after(decisions: readonly Decision[], fromNowOn?: Side): Promise<Decided> {
    const resolutions = new Map(this.decided.resolutions);
    const keysByPath = new Map<string, string[]>();
    const add = (resolution: Resolution): void => {
      resolutions.set(resolution.key, resolution);
      for (const { path } of resolution.entries) addTo(keysByPath, path, resolution.key);
    };
    this.decided.resolutions.forEach(add);
    // Read together, the files take one merge of git's, and not one each.
    await this.files.texts(decisions.filter(({ remedy }) => 'hunks' in remedy).map(({ conflict }) => conflict));
    for (const decision of decisions) {
      const resolution = await this.resolutionOf(decision, resolutions);
      for (const key of resolution.entries.flatMap(({ path }) => keysByPath.get(path) ?? [])) {
        const other = resolutions.get(key);
        if (other && contradicts(resolution, other)) resolutions.delete(key);
      }
      for (const each of await this.resolvedAlongWith(resolution)) add(each);
      add({ ...resolution, fromNowOn });
    }
    return { ...this.decided, resolutions };
  }

  /** What would be decided with the conflict back as git's merge left it. */
  without(conflict: Conflict): Decided {
    const [key] = this.ownerOf(conflict);
    return {
      resolutions: new Map([...this.decided.resolutions].filter(([each]) => each !== key)),
      remembered: new Map([...this.decided.remembered].filter(([path]) => !conflict.paths.includes(path))),
    };
  }

  current(): CurrentEntries {
    const { resolutions, remembered } = this.decided;
    return cached(this.currentEntries, this.decided, () => {
      const entries = [...resolutions.values()].flatMap((resolution) => resolution.entries);
      return new Map([...remembered, ...entries.map(({ path, entry }) => [path, entry] as const)]);
    });
  }

  /** The conflict of git's merge that this one is, or came out of, and its key. */
  private ownerOf(conflict: Conflict): [string, Conflict] {
    const path = pathOf(conflict);
    const isPlacedFile = hasHunks(conflict) && conflict.stages.length === 0;
    const owner = isPlacedFile
      ? [...this.original].find(([key]) => this.decided.resolutions.get(key)?.placedFiles?.includes(path))
      : this.owners.get(path);
    return required(owner, 'conflict in this merge');
  }

  private async resolutionOf(decision: Decision, resolutions: Resolutions): Promise<Resolution> {
    const { set } = this;
    const [key, owner] = this.ownerOf(decision.conflict);
    const edits = await editsOf(this.files, [decision]);
    if (hasHunks(decision.conflict)) {
      // Earlier decisions may have given the file its place, or carried an edit to another file.
      const earlier = resolutions.get(key);
      const all = [...(earlier ? editsIn(earlier) : []), ...edits];
      return { ...(await resolutionOfEdits(set, owner, all, this.current())), placedFiles: earlier?.placedFiles };
    }
    const resolution = await resolutionOfEdits(set, owner, edits);
    return { ...resolution, placedFiles: await markedPaths(set, resolution.entries) };
  }

  /** A file that takes the place of a directory ends the conflicts in there too. */
  private async resolvedAlongWith(resolution: Resolution): Promise<Resolution[]> {
    if (resolution.replaces.length === 0) return [];
    const replaced = new Set(resolution.replaces.map(({ path }) => path));
    const inside = [...this.original.values()].filter(
      ({ stages }) => stages.length && stages.every(({ path }) => replaced.has(path)),
    );
    const editsAt = ({ paths }: Conflict): PathEdit[] => editsIn(resolution).filter(([path]) => paths.includes(path));
    return Promise.all(inside.map((conflict) => resolutionOfEdits(this.set, conflict, editsAt(conflict))));
  }

  private async changedFiles(paths: readonly string[]): Promise<Map<string, FileText | null>> {
    const current = this.current();
    const changed = new Map<string, FileText | null>();
    for (const path of paths) {
      const entry = current.get(path);
      if (entry === undefined || sameEntry(entry ?? undefined, this.set.merged(path))) continue;
      const text = await entryText(this.set.ws, entry);
      changed.set(path, text === undefined ? null : { text, isRaw: false });
    }
    return changed;
  }

  private linesConflict(path: string, isOpen: boolean): Conflict {
    const { names } = this.set;
    const hint = `${path} has its place, but ${names.onto} and ${names.commit} also changed the same lines of it.`;
    return this.files.conflictOfLines(path, hint, isOpen ? 'open' : 'resolved');
  }
}
