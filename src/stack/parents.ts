/** Which branch each branch stands on. After a parent was amended, only its past tips can tell. */
import { isAncestor } from '../git/history.ts';
import { subjectOf } from '../git/objects/commit-format.ts';
import type { ReflogEntry } from '../git/reflog.ts';
import { firstParentLine } from '../model/graph.ts';
import type { Oid } from '../model/objects.ts';
import { shortRefName } from '../model/refs.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { Forest, Growth } from './forest.ts';

/** Each branch's past tips by its full name, newest first and starting with the present one. */
export type Pasts = ReadonlyMap<string, readonly Pick<ReflogEntry, 'oid' | 'message'>[]>;

export interface Footing {
  parent: Growth;
  /** The last commit of the child that is the parent's, or once was. */
  fork: Oid;
}

const JUMPS = /^(?:reset:|branch: Reset|replant: reset)/;
const INHERITS = /^(?:branch: |Branch: |reset:|replant: reset|clone:|fetch|pull|$)|Fast-forward$/;

export function madeCommits(past: readonly { message: string }[] | undefined): boolean {
  return (
    past !== undefined &&
    !JUMPS.test(past[0]?.message ?? '') &&
    past.some(({ message }) => /^(?:commit|cherry-pick|am:|revert)/.test(message))
  );
}

class Genealogy {
  /** The branches that have had each commit as their tip. */
  private readonly holders = new Map<Oid, Set<Growth>>();

  constructor(
    private readonly ws: Workspace,
    private readonly forest: Forest,
    topics: readonly Growth[],
    private readonly pasts: Pasts,
  ) {
    for (const topic of topics.filter(({ commits }) => commits.length)) {
      for (const { oid } of this.pastOf(topic))
        this.holders.set(oid, (this.holders.get(oid) ?? new Set<Growth>()).add(topic));
    }
  }

  async footingOf(child: Growth): Promise<Footing | undefined> {
    const parentOf = (oid: Oid): Oid | undefined => this.forest.graph.get(oid)?.[0];
    // A branch with no commit above the fork is as likely a backup as a child.
    for (let at = parentOf(child.ref.oid); at !== undefined && child.has(at); at = parentOf(at)) {
      const fork = at;
      const rank = (parent: Growth): number => 2 * Number(this.made(parent, fork)) + Number(parent.ref.oid === fork);
      const candidates = [...(this.holders.get(fork) ?? [])].filter((parent) => !parent.has(child.ref.oid));
      for (const parent of candidates.sort((a, b) => rank(b) - rank(a))) {
        const found = await this.forkFrom(child, parent, fork);
        if (found) return { parent, fork: found };
      }
    }
    return undefined;
  }

  private async forkFrom(child: Growth, parent: Growth, fork: Oid): Promise<Oid | undefined> {
    const past = this.pastOf(parent);
    const at = past.findIndex(({ oid }) => child.has(oid));
    if (past[at]?.oid !== fork) return undefined;
    const next = past[at - 1];
    if (!next) return fork;
    const hasGrown = parent.has(fork) || (await isAncestor(this.ws.git, fork, next.oid));
    if (hasGrown && !this.growsUnder(child, parent, fork)) return undefined;
    if (parent.has(fork) || !past.slice(0, at).some(({ message }) => JUMPS.test(message))) return fork;
    return this.lastWithCounterpart(parent, firstParentLine(this.forest.graph, fork).filter(child.has));
  }

  /** Two branches that went on from one commit: the one whose commit it was is the parent. */
  private growsUnder(child: Growth, parent: Growth, fork: Oid): boolean {
    const birth = this.pastOf(child).at(-1);
    const source = birth?.oid === fork ? /^branch: Created from (.*)$/s.exec(birth.message)?.[1] : undefined;
    if (source !== undefined && /[~^]|^[0-9a-f]{7,}$/.test(source)) return false;
    if (this.made(child, fork)) return false;
    const name = shortRefName(parent.ref.name);
    const isFromItsRemote = this.pastOf(parent).some(
      ({ oid, message }) => oid === fork && message.endsWith(`/${name}`),
    );
    return this.made(parent, fork) || isFromItsRemote || (source !== undefined && shortRefName(source) === name);
  }

  /** What a reset took from the parent was not amended away, and stays in the child. */
  private async lastWithCounterpart(parent: Growth, line: readonly Oid[]): Promise<Oid | undefined> {
    const identityOf = async (oid: Oid): Promise<string> => {
      const commit = await this.ws.store.commit(oid);
      return `${commit.author} ${subjectOf(commit)}`;
    };
    const theirs = new Set(await Promise.all(parent.commits.map(identityOf)));
    const ours = await Promise.all(line.map(identityOf));
    const gap = ours.findLastIndex((identity) => !theirs.has(identity));
    return line[gap + 1];
  }

  private made(branch: Growth, commit: Oid): boolean {
    const first = this.pastOf(branch).findLast(({ oid }) => oid === commit);
    return first !== undefined && !INHERITS.test(first.message);
  }

  private pastOf({ ref }: Growth): readonly Pick<ReflogEntry, 'oid' | 'message'>[] {
    return this.pasts.get(ref.name) ?? [{ oid: ref.oid, message: '' }];
  }
}

/** By the child's full name. A branch that stands directly on its base has none. */
export async function findParents(
  ws: Workspace,
  forest: Forest,
  topics: readonly Growth[],
  pasts: Pasts,
): Promise<Map<string, Footing>> {
  const genealogy = new Genealogy(ws, forest, topics, pasts);
  const footings = new Map<string, Footing>();
  for (const child of topics) {
    const footing = await genealogy.footingOf(child);
    let above = footing;
    while (above && above.parent !== child) above = footings.get(above.parent.ref.name);
    if (footing && !above) footings.set(child.ref.name, footing);
  }
  return footings;
}
