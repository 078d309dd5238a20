/** In a stack, what a commit collides with may come from the base or from any branch beneath it. */
import { isAncestor } from '../git/history.ts';
import { refsContaining } from '../git/refs.ts';
import { cached } from '../model/lists.ts';
import type { Oid } from '../model/objects.ts';
import { stepsBeneath, type Step } from '../model/plan.ts';
import { shortRefName } from '../model/refs.ts';
import { authorAndSubject } from '../stack/branch-log.ts';
import { Protection, refsOfLine } from '../stack/protected.ts';
import type { Scene } from './scene.ts';

function stepsBeneathHalt({ plan, halt }: Scene): Step[] {
  return stepsBeneath(plan.steps, [halt.step.onto]);
}

/** The author and subject of each commit that lay beneath the stopped one before, and has been replayed as it was. */
export async function replayedAncestors(scene: Scene): Promise<Set<string>> {
  const { ws, halt } = scene;
  const replayed = new Set(
    stepsBeneathHalt(scene).flatMap(({ kind, commit }) => (kind === 'pick' || kind === 'merge' ? commit : [])),
  );
  const planned = new Set(stepsBeneathHalt(scene).map(({ commit }) => commit));
  const ancestors = new Set([halt.step.commit]);
  for (const commit of ancestors) {
    for (const parent of (await ws.store.commit(commit)).parents) if (planned.has(parent)) ancestors.add(parent);
  }
  const both = [...ancestors].filter((commit) => replayed.has(commit));
  return new Set(await Promise.all(both.map((commit) => authorAndSubject(ws, commit))));
}

export class Attribution {
  private readonly owners = new Map<Oid, Promise<string>>();

  constructor(private readonly scene: Scene) {}

  /** The name of the branch that made the change. With no cause, that may be a commit that was skipped or resolved. */
  async ownerOf(cause: Oid | undefined, paths: readonly string[]): Promise<string> {
    const { plan, halt, names } = this.scene;
    if (plan.mode !== 'onto' || halt.step.kind === 'merge') return names.onto;
    if (cause !== undefined) return cached(this.owners, cause, () => this.branchOf(cause));
    return (await this.isChangedBeneath(paths)) ? `the replay of ${halt.step.branch} so far` : names.onto;
  }

  private async branchOf(cause: Oid): Promise<string> {
    const { ws, plan, halt, names } = this.scene;
    const beneath = stepsBeneathHalt(this.scene);
    const { onto } = beneath[0] ?? halt.step;
    const isInBase = 'commit' in onto && (await isAncestor(ws.store.expose([cause, onto.commit]), cause, onto.commit));
    if (!isInBase) {
      const key = await authorAndSubject(ws, cause);
      const keys = await Promise.all(beneath.map(({ commit }) => authorAndSubject(ws, commit)));
      return beneath[keys.lastIndexOf(key)]?.branch ?? names.onto;
    }
    // The user named the base, or it is a protected branch. A parent that stays where it is may be neither.
    const baseName = (beneath[0] ?? halt.step).ontoName;
    if (baseName === undefined) return plan.target.name;
    const protectedRefs = new Protection(ws).lines.flatMap(refsOfLine).map(({ name }) => name);
    const holders = protectedRefs.length
      ? (await refsContaining(ws.git, [cause], protectedRefs)).map(shortRefName)
      : [];
    const bottom = ws.refs.branches.filter(({ oid }) => oid === onto.commit).map(({ name }) => shortRefName(name));
    if (holders.length) return holders.includes(baseName) ? baseName : (holders[0] ?? baseName);
    return bottom.includes(baseName) ? baseName : (bottom[0] ?? baseName);
  }

  private async isChangedBeneath(paths: readonly string[]): Promise<boolean> {
    const commits = stepsBeneathHalt(this.scene).map(({ commit }) => commit);
    const changes = await this.scene.ws.changes.of(commits);
    return [...changes.values()].flat().some(({ path }) => paths.includes(path));
  }
}
