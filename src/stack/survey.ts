/** All local branches as stacks: what each stands on, and where each has been. */
import { isAncestor, listCommits } from '../git/history.ts';
import { readReflogs } from '../git/reflog.ts';
import { parentsFirst } from '../model/graph.ts';
import { addTo } from '../model/lists.ts';
import type { Oid } from '../model/objects.ts';
import { shortRefName, type Ref, type RefUpdate } from '../model/refs.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { Forest, tipOfLine, type Growth } from './forest.ts';
import { findParents, type Footing, type Pasts } from './parents.ts';
import { heldBack, type Line } from './protected.ts';
import { counterpart } from './remotes.ts';

/** What the operation log adds to the reflogs. Newest first. */
export interface Deed {
  title: string;
  refs: readonly RefUpdate[];
  takesIn: readonly Oid[];
  undone: boolean;
}

async function pastsOf(ws: Workspace, refs: readonly Ref[], deeds: readonly Deed[]): Promise<Pasts> {
  const reflogs = await readReflogs(
    ws.git,
    refs.map(({ name }) => name),
  );
  return new Map(
    refs.map(({ name, oid }) => {
      const logged = deeds.flatMap(({ refs: updates, title }) => {
        const update = updates.find(({ ref }) => ref === name);
        return [update?.new, update?.old].flatMap((each) =>
          each ? [{ oid: each, message: `replant: ${title}` }] : [],
        );
      });
      const past = reflogs.get(name) ?? logged;
      return [name, past[0]?.oid === oid ? past : [{ oid, message: '' }, ...past]];
    }),
  );
}

export class Survey {
  private readonly tips = new Map<Line, Promise<{ usual: Ref; localOnly: Set<Oid> }>>();

  private constructor(
    private readonly ws: Workspace,
    readonly forest: Forest,
    /** Parents come before their children. */
    readonly topics: Growth[],
    readonly held: Growth[],
    readonly footings: ReadonlyMap<string, Footing>,
    readonly pasts: Pasts,
    private readonly deeds: readonly Deed[],
  ) {}

  static async take(ws: Workspace, deeds: readonly Deed[], except: readonly string[] = []): Promise<Survey> {
    const { branches } = ws.refs;
    const remoteTips = branches.flatMap(({ name }) => counterpart(ws, shortRefName(name))?.oid ?? []);
    const [forest, pasts] = await Promise.all([Forest.read(ws, [], remoteTips), pastsOf(ws, branches, deeds)]);
    const isHeld = heldBack(ws, except);
    const topics = forest.topics.filter(({ ref }) => !isHeld(ref.name));
    const footings = await findParents(ws, forest, topics, pasts);
    const children = new Map<Growth | undefined, Growth[]>();
    for (const topic of topics) {
      const parent = footings.get(topic.ref.name)?.parent;
      addTo(children, parent, topic);
    }
    const from = (parent?: Growth): Growth[] =>
      (children.get(parent) ?? []).flatMap((child) => [child, ...from(child)]);
    return new Survey(
      ws,
      forest,
      from(),
      forest.topics.filter(({ ref }) => isHeld(ref.name)),
      footings,
      pasts,
      deeds,
    );
  }

  /** Branches that stand on each other or share commits, whether here or on the remote. */
  get stacks(): Growth[][] {
    const stackOf = new Map<Growth, Growth[]>();
    const owners = new Map<Oid, Growth>();
    for (const topic of this.topics) {
      const parent = this.footings.get(topic.ref.name)?.parent;
      const added = parentsFirst(this.forest.graph, [topic.ref.oid], (oid) => topic.has(oid) && !parent?.has(oid));
      const relatives = [parent, ...added.map((oid) => owners.get(oid))];
      const [stack = [], ...others] = new Set(
        relatives.map((each) => each && stackOf.get(each)).filter((each) => each !== undefined),
      );
      for (const member of [...others.flat(), topic]) {
        stack.push(member);
        stackOf.set(member, stack);
      }
      for (const oid of added) owners.set(oid, topic);
    }
    const ordered = new Map<Growth[] | undefined, Growth[]>();
    for (const topic of this.topics) addTo(ordered, stackOf.get(topic), topic);
    return [...ordered.values()];
  }

  /** The commits that a branch has been at or has taken in. What was undone does not count. */
  known({ ref }: Growth): Oid[] {
    const own = this.deeds.filter(({ refs }) => refs.some((update) => update.ref === ref.name));
    const undone = own
      .filter((deed) => deed.undone)
      .flatMap(({ refs }) => refs.find((update) => update.ref === ref.name)?.new ?? []);
    const past = (this.pasts.get(ref.name) ?? []).map(({ oid }) => oid).filter((oid) => !undone.includes(oid));
    return [...new Set([...past, ...own.flatMap((deed) => (deed.undone ? [] : deed.takesIn))])];
  }

  /** Where the branch belongs. If its protected branch has diverged from the remote, that is the side it grew from. */
  async baseOf({ base, ref }: Growth): Promise<Ref | undefined> {
    if (!base) return undefined;
    const tip = this.tips.get(base) ?? this.lookUp(base);
    this.tips.set(base, tip);
    const { usual, localOnly } = await tip;
    const {
      local,
      remotes: [remote],
    } = base;
    if (!local || !remote || localOnly.size === 0) return usual;
    const lacking = await listCommits(this.ws.git, { tips: [local.oid], excluded: [remote.oid, ref.oid] });
    return lacking.length < localOnly.size ? local : remote;
  }

  private async lookUp(line: Line): Promise<{ usual: Ref; localOnly: Set<Oid> }> {
    const { git } = this.ws;
    const {
      local,
      remotes: [remote],
    } = line;
    const usual = await tipOfLine(this.ws, line);
    const hasDiverged = local && remote && usual === local && !(await isAncestor(git, remote.oid, local.oid));
    return {
      usual,
      localOnly: new Set(hasDiverged ? await listCommits(git, { tips: [local.oid], excluded: [remote.oid] }) : []),
    };
  }
}
