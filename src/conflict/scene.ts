/** What is known about a conflicted merge, looked up once for all of its conflicts. */
import { changedFiles, entriesAt, entryAt } from '../git/objects/trees.ts';
import { renamesBetween } from '../git/patches.ts';
import type { ConflictKind, Remedy } from '../model/conflict.ts';
import { required } from '../model/errors.ts';
import type { Side, Sides } from '../model/merge.ts';
import { isTree, type Oid, type TreeEntry } from '../model/objects.ts';
import type { Halt } from '../model/outcome.ts';
import type { Plan } from '../model/plan.ts';
import { sideNames } from '../model/sides.ts';
import { changeOf } from '../replay/step-change.ts';
import type { Workspace } from '../workspace/workspace.ts';

export interface Option {
  id: string;
  label: string;
  remedy: Remedy;
}

/** A conflict in words, with its ways out. */
export interface Explanation {
  kind: ConflictKind;
  /** The path to show, where that is not the first that git names. */
  path?: string;
  hint: string;
  options: Option[];
}

export const SIDES = ['onto', 'commit'] as const;
export const STAGE_OF = { onto: 2, commit: 3 } as const;

export function opposite(side: Side): Side {
  return side === 'onto' ? 'commit' : 'onto';
}

export class Scene {
  private constructor(
    readonly ws: Workspace,
    readonly plan: Plan,
    readonly halt: Halt,
    readonly trees: Sides<Oid>,
    private readonly mergedEntries: ReadonlyMap<string, TreeEntry>,
    readonly names: Sides<string> = sideNames(plan, halt.step),
    private readonly renames = new Map<Side, Promise<Map<string, string>>>(),
  ) {}

  /** The same merge, with another name for the new base's side. */
  withOntoName(onto: string): Scene {
    return new Scene(
      this.ws,
      this.plan,
      this.halt,
      this.trees,
      this.mergedEntries,
      { ...this.names, onto },
      this.renames,
    );
  }

  static async of(ws: Workspace, plan: Plan, halt: Halt): Promise<Scene> {
    const { store } = ws;
    const { merge, parents, step } = halt;
    const paths = [...merge.stages.map(({ path }) => path), ...merge.notes.flatMap((note) => note.paths)];
    const onto = await store.treeOf(required(parents[0], 'first parent'));
    const change = await changeOf(store, step);
    const commit = parents[1] ? await store.treeOf(parents[1]) : change.commit;
    return new Scene(ws, plan, halt, { base: change.base, onto, commit }, await entriesAt(store, merge.tree, paths));
  }

  /** What git's merge left at the path. */
  merged(path: string): TreeEntry | undefined {
    const entry = this.mergedEntries.get(path);
    return isTree(entry) ? undefined : entry;
  }

  async mergedUnder(directory: string): Promise<(readonly [string, TreeEntry])[]> {
    const { store } = this.ws;
    const entry = await entryAt(store, this.halt.merge.tree, directory);
    const files = entry && isTree(entry) ? await changedFiles(store, store.emptyTree, entry.oid, `${directory}/`) : [];
    return files.map(({ path, after }) => [path, required(after, 'file')]);
  }

  entryOf(side: Side, path: string): Promise<TreeEntry | undefined> {
    return entryAt(this.ws.store, this.trees[side], path);
  }

  /** The old name of each file that the side renamed, by its new name. */
  renamesOf(side: Side): Promise<Map<string, string>> {
    const { base, [side]: changed } = this.trees;
    const { store } = this.ws;
    // Comparing contents would make a partial clone fetch them.
    const found =
      this.renames.get(side) ?? renamesBetween(store.expose([base, changed]), base, changed, !store.promisor);
    this.renames.set(side, found);
    return found;
  }
}
