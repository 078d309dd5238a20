/** The words for a pull request. `status`, Home and `submit` use the same ones. */
import { largest } from '../model/lists.ts';
import type { RequestStatus } from '../model/pull-request.ts';
import { shortRefName } from '../model/refs.ts';
import type { BranchRequest, ChangeReport, PullRequestReport } from '../model/report.ts';
import type { Slot } from '../text/colors.ts';
import type { Symbols } from '../text/symbols.ts';
import type { Line } from './report-lines.ts';

type Words<Key extends string | undefined> = Record<NonNullable<Key>, readonly [text: string, tone: Slot]>;

const REVIEWS: Words<RequestStatus['review']> = {
  approved: ['approved', 'good'],
  'changes-requested': ['changes requested', 'bad'],
  requested: ['in review', 'faint'],
};

const CHECKS: Words<RequestStatus['checks']> = {
  passing: ['checks pass', 'good'],
  failing: ['checks fail', 'bad'],
  running: ['checks running', 'warn'],
};

/** For a list of facts about a branch. */
export function requestFacts({ number, state, review, checks }: BranchRequest): Line {
  const facts = [review && REVIEWS[review], checks && CHECKS[checks]];
  return [
    [`#${number}`, 'accent'],
    state === 'open' ? '' : ` ${state}`,
    ...facts.flatMap((fact): Line => (fact ? [', ', fact] : [])),
  ];
}

/** For a column: the number, then the review or the state in one word, then the checks. */
export function requestCell({ number, state, review, checks }: BranchRequest, { yes, no, dot }: Symbols): Line {
  const words = { ...REVIEWS, 'changes-requested': ['changes', 'bad'], requested: ['review', 'faint'] } as const;
  const word = state === 'open' ? review && words[review] : ([state, 'faint'] as const);
  const mark = checks && { passing: yes, failing: no, running: dot }[checks];
  return [
    [`#${number}`, 'accent'],
    ...(word ? [' ', word] : []),
    ...(checks ? [[` ${mark} CI`, CHECKS[checks][1]] as const] : []),
  ];
}

/** With no push and no new base, all that a submit changes in a request is its list of the stack. */
export function submitAction({ action, state, base, oldBase }: PullRequestReport, isPushed: boolean): Line {
  if (action === 'opened') return [[state === 'draft' ? 'new draft' : 'new', 'good'], ` on ${base}`];
  if (action === 'retargeted') return [['now on ', 'warn'], base, [`, was on ${oldBase}`, 'faint']];
  if (action === 'unchanged') return [['up to date', 'faint'], ` on ${base}`];
  return isPushed ? [['updated', 'good'], ` on ${base}`] : [['stack list updated', 'faint']];
}

export function submittedLines({ pullRequests = [], refs }: ChangeReport): Line[] {
  const pushed = new Set(refs.map(({ ref, from }) => shortRefName(from ?? ref)));
  const numberOf = ({ number }: PullRequestReport): string => (number === null ? '' : `#${number}  `);
  const nameWidth = largest(pullRequests.map(({ branch }) => branch.length));
  const numberWidth = largest(pullRequests.map((request) => numberOf(request).length));
  return pullRequests.flatMap((request): Line[] => {
    const { branch, url, title } = request;
    const row: Line = [
      [`  ${branch.padEnd(nameWidth)}`, 'accent'],
      `  ${numberOf(request).padEnd(numberWidth)}`,
      ...submitAction(request, pushed.has(branch)),
      `: ${title}`,
    ];
    return url === null ? [row] : [row, [[`    ${url}`, 'faint']]];
  });
}
