import type { Ref } from '../model/refs.ts';
import type { StackBranch } from './branch-graph.ts';
import type { Survey } from './survey.ts';

export type Direction = 'up' | 'down' | 'top' | 'bottom';

/** Down from the lowest branch is its base, and up from a base are the lowest branches of its stacks. */
export function branchesTowards({ topics, links }: Survey, from: Ref, direction: Direction): Ref[] {
  const parentOf = ({ ref }: StackBranch): StackBranch | undefined => links.get(ref.name)?.parent;
  const current = topics.find(({ ref }) => ref.name === from.name);
  const above = topics.filter((topic) => (parentOf(topic)?.ref ?? topic.base?.local)?.name === from.name);
  switch (direction) {
    case 'up':
      return above.map(({ ref }) => ref);
    case 'down': {
      const beneath = current && (parentOf(current)?.ref ?? current.base?.local);
      return beneath ? [beneath] : [];
    }
    case 'top': {
      const reached = new Set<StackBranch | undefined>(above);
      for (const topic of topics) if (reached.has(parentOf(topic))) reached.add(topic);
      const parents = new Set(topics.map(parentOf));
      return topics.filter((topic) => reached.has(topic) && !parents.has(topic)).map(({ ref }) => ref);
    }
    case 'bottom': {
      let lowest: StackBranch | undefined;
      for (let at = current && parentOf(current); at; at = parentOf(at)) lowest = at;
      return lowest ? [lowest.ref] : [];
    }
  }
}
