/** The plan that `git replay` would follow: no stacks, no protected branches, and no search for merged commits. */
import { isValidRefName, listRange } from '../git/revisions.ts';
import { ReplantError } from '../model/errors.ts';
import type { Oid } from '../model/objects.ts';
import type { Plan, Position } from '../model/plan.ts';
import { parseRange, RANGE_OPTIONS } from '../model/range-syntax.ts';
import { isBranch, shortRefName } from '../model/refs.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { detailOf } from './keep-shape.ts';
import { resolveRange, type Tip } from './range.ts';
import { StepList } from './steps.ts';
import { refuseTooMany } from './limits.ts';

export interface PlumbingRequest {
  mode: 'onto' | 'advance' | 'revert';
  target: string;
  range: string[];
  contained?: boolean;
  linearize?: boolean;
  ref?: string;
}

export interface PlumbingPlan {
  plan: Plan;
  /** In the order in which git prints them. `old` is null for a ref that does not exist. */
  updates: { ref: string; old: Oid | null; to: Position }[];
}

const ORDERS = /^--(?:reverse|date-order|author-date-order)$/;
const VALUE_FOLLOWS = /^--(?:author|committer|grep|since|after|until|before|skip|m(?:ax|in)-age)$/;

function refusal(message: string): ReplantError {
  return new ReplantError(message, '"git replant replay -h" shows the usage.');
}

/** Parts the words that name commits from the filters, which only git rev-list has to understand. */
function partRange(words: readonly string[]): { naming: string[]; filters: string[] } {
  const naming: string[] = [];
  const filters: string[] = [];
  const rest = [...words];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    if (word === '--' && rest.length) throw refusal(`a pathspec (${rest.join(' ')}) cannot limit a replay`);
    if (word === '--') continue;
    if (!word.startsWith('--') || [...RANGE_OPTIONS, '--topo-order'].includes(word.replace(/=.*/s, '')))
      naming.push(word);
    else filters.push(word, ...(VALUE_FOLLOWS.test(word) ? rest.splice(0, 1) : []));
  }
  return { naming, filters };
}

async function checkRequest(
  ws: Workspace,
  { mode, contained, linearize, ref }: PlumbingRequest,
  tips: readonly Tip[],
): Promise<void> {
  const rival = mode === 'onto' ? (ref ? '--ref' : linearize ? '--linearize' : undefined) : `--${mode}`;
  if (contained && rival) throw refusal(`${rival} and --contained cannot be used together`);
  if (tips.length === 0) throw refusal('the range names no commit to replay');
  if (mode !== 'onto' && tips.length > 1) throw refusal(`--${mode} takes a range with a single tip`);
  if (rival && new Set(tips.flatMap((tip) => tip.ref ?? [])).size > 1)
    throw refusal(`${rival} takes a range with a single branch`);
  if (ref !== undefined && (!ref.startsWith('refs/') || !(await isValidRefName(ws.git, ref)))) {
    throw refusal(`--ref needs a full name such as refs/heads/topic, not "${ref}"`);
  }
}

export async function planPlumbing(ws: Workspace, request: PlumbingRequest): Promise<PlumbingPlan> {
  const { mode, range, contained, linearize } = request;
  const { naming, filters } = partRange(range);
  const tips = (await resolveRange(ws, parseRange(naming))).parts.flatMap((part) => part.tips);
  await checkRequest(ws, request, tips);
  const target = await ws.resolve(request.target);
  if (mode !== 'onto' && !target.ref) throw refusal(`--${mode} needs a ref, and "${request.target}" is not one`);
  const words = range.filter((word) => !ORDERS.test(word));
  const listing = await listRange(ws.git, words);
  if ('gitErrorText' in listing)
    throw refusal(listing.isUsageError ? `unknown argument among ${filters.join(' ')}` : listing.gitErrorText);

  const { commits } = listing;
  refuseTooMany(ws, commits.length);
  const read = await Promise.all(
    (mode === 'revert' ? commits : commits.toReversed()).map(async (oid) => ({ oid, ...(await ws.store.commit(oid)) })),
  );
  const base: Position = { commit: target.oid };
  const list = new StepList();
  const named = new Set(tips.map((tip) => tip.ref));
  const { head, branches } = ws.refs;
  const followers = [
    ...('detached' in head ? [{ name: 'HEAD', oid: head.detached }] : []),
    ...branches.toReversed(),
  ].filter(({ name }) => contained || named.has(name));
  const updates: PlumbingPlan['updates'] = [];
  const name = shortRefName(request.ref ?? tips[0]?.ref ?? request.target);
  let last: Position = base;
  for (const { oid, parents } of read) {
    const [from = null, second] = parents;
    if (second && !linearize && mode === 'revert')
      throw refusal(`${oid} is a merge, which has no single change to revert`);
    if (!second || !linearize) {
      const detail =
        mode === 'revert'
          ? ({ kind: 'revert', from } as const)
          : detailOf(parents, undefined, (commit) => list.placeOf(commit) ?? { commit });
      last = list.add(oid, name, mode === 'revert' || linearize ? last : (list.placeOf(from ?? '') ?? base), detail);
    }
    for (const follower of followers)
      if (follower.oid === oid) updates.push({ ref: follower.name, old: oid, to: last });
  }
  const single = request.ref ?? (mode === 'onto' ? undefined : target.ref);
  let old: Oid | null = target.oid;
  if (request.ref) old = ws.refs.get(request.ref)?.oid ?? null;
  else if (single && !isBranch(single)) old = ws.refs.get(single)?.oid ?? target.oid;
  return {
    plan: {
      mode,
      target: { name: request.target, oid: target.oid },
      steps: await list.withSubjects(ws.store),
      moves: [],
      empty: 'drop',
      strategyOptions: [],
      warnings: filters.length
        ? [`${filters.join(' ')}: the order is fixed, and the changes of commits that a filter leaves out are lost`]
        : [],
    },
    updates: single ? [{ ref: single, old, to: last }] : updates,
  };
}
