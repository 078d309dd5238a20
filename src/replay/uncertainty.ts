import { changedPaths, entriesAt } from '../git/objects/trees.ts';
import type { ObjectStore } from '../git/objects/store.ts';
import { directoriesAbove, pathsOf } from '../model/objects.ts';
import type { Halt } from '../model/outcome.ts';
import { isMerge, positionsBeneath, type Step, type StepId } from '../model/plan.ts';
import { changeOf } from './step-change.ts';

const NONE: ReadonlySet<string> = new Set();

/** Past a conflict, the paths whose content nobody knows yet. A step that avoids them can still be forecast. */
export class Uncertainty {
  private readonly unknown = new Map<StepId, ReadonlySet<string>>();

  constructor(private readonly store: ObjectStore) {}

  /** Says whether the step depends on a resolution, and hands the unknown paths on to the steps above it. */
  async blocks(step: Step): Promise<boolean> {
    if (this.unknown.size === 0) return false;
    const sets = positionsBeneath(step).map(
      (position) => ('step' in position ? this.unknown.get(position.step) : undefined) ?? NONE,
    );
    const inherited = sets.reduce((all, set) => (all.size ? new Set([...all, ...set]) : set));
    if (inherited.size === 0) return false;
    this.unknown.set(step.id, inherited);
    if (!['pick', 'fold', 'revert', 'merge', 'new-merge'].includes(step.kind)) return false;

    const touched = await this.touchedBy(step);
    const directories = new Set([...inherited].flatMap(directoriesAbove));
    const meets = (path: string): boolean =>
      directories.has(path) || [path, ...directoriesAbove(path)].some((each) => inherited.has(each));
    if (!isMerge(step) && !touched.some(meets)) return false;
    this.unknown.set(step.id, new Set([...inherited, ...touched]));
    return true;
  }

  async add({ step, merge }: Halt): Promise<void> {
    const touched = await this.touchedBy(step);
    const present = await entriesAt(this.store, merge.tree, touched);
    // Later commits know a file that upstream renamed by its old name.
    const elsewhere = touched.filter((path) => !present.has(path));
    const named = merge.notes.filter((note) => note.type.startsWith('CONFLICT')).flatMap((note) => note.paths);
    this.unknown.set(
      step.id,
      new Set([...(this.unknown.get(step.id) ?? []), ...pathsOf(merge.stages), ...named, ...elsewhere]),
    );
  }

  private async touchedBy(step: Step): Promise<string[]> {
    if (step.kind === 'new-merge') return [];
    const { base, commit } = await changeOf(this.store, step);
    return changedPaths(this.store, base, commit);
  }
}
