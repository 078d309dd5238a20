/** The calls of GitHub's API that the stand-in answers. A list is cut into pages by the server. */
import { Refused } from './hosted-repository.ts';

const DATE = '2020-01-01T00:00:00Z';
/** Until the merge, GitHub names a trial merge here. */
const TRIAL_MERGE = 'f'.repeat(40);

const repositoryJson = ({ id, owner, name }) => ({
  id,
  name,
  full_name: `${owner}/${name}`,
  owner: { login: owner },
  default_branch: 'main',
});

const stateJson = (pull) => ({
  number: pull.number,
  state: pull.state === 'open' ? 'open' : 'closed',
  draft: pull.isDraft,
  merged_at: pull.state === 'merged' ? DATE : null,
});

function pullJson({ repository, origin }, pull) {
  const side = (place, ref, sha) => ({ label: `${place.owner}:${ref}`, ref, sha, repo: repositoryJson(place) });
  return {
    ...stateJson(pull),
    html_url: `${origin}/${repository.owner}/${repository.name}/pull/${pull.number}`,
    title: pull.title,
    body: pull.body || null,
    merge_commit_sha: pull.mergeCommit ?? TRIAL_MERGE,
    head: side(pull.from, pull.branch, pull.head),
    base: side(repository, pull.base, pull.baseTip),
    requested_reviewers: pull.reviewers.map((login) => ({ login })),
  };
}

const stackJson = ({ number, pulls }) => ({
  number,
  base: { ref: pulls[0].base },
  open: pulls.some(({ state }) => state === 'open'),
  pull_requests: pulls.map((pull) => ({ ...stateJson(pull), head: { ref: pull.branch, sha: pull.head } })),
});

function stacksOf(repository) {
  if (!repository.hasStacks) throw new Refused(404, 'Not Found');
  return repository.stacks;
}

function findStack({ repository, parameters }) {
  const stack = stacksOf(repository).find(({ number }) => number === Number(parameters.stack_number));
  if (!stack) throw new Refused(404, 'Not Found');
  return stack;
}

function stackable(repository, numbers, top) {
  const pulls = numbers.map((number) => repository.pulls[number - 1]);
  for (const [index, pull] of pulls.entries()) {
    const below = pulls[index - 1] ?? top;
    const isFree = pull?.state === 'open' && pull.from === repository && !repository.stackOf(pull);
    if (!isFree || (below && below.branch !== pull.base)) throw new Refused(422, 'These do not form a stack');
  }
  return pulls;
}

const pullOf = ({ repository, parameters }) => repository.pull(Number(parameters.pull_number));
let lastStack = 1000;

export const OPERATIONS = {
  'GET /repos/{owner}/{repo}': ({ repository }) => ({ body: repositoryJson(repository) }),

  'GET /repos/{owner}/{repo}/pulls'(call) {
    const { state = 'open', head } = call.query;
    const pulls = call.repository.pulls
      .filter((pull) => state === 'all' || stateJson(pull).state === state)
      .filter((pull) => !head || head === `${pull.from.owner}:${pull.branch}`);
    return { body: pulls.reverse().map((pull) => pullJson(call, pull)) };
  },

  'POST /repos/{owner}/{repo}/pulls'(call) {
    const { repository } = call;
    const { head, base, title, body, draft } = call.body;
    const [branch, owner = repository.owner] = head.split(':').reverse();
    const from = [repository, repository.fork].find((each) => each?.owner === owner);
    if (!from || !title) throw new Refused(422, 'The head or the title is not valid');
    return { status: 201, body: pullJson(call, repository.open({ from, branch, base, title, body, isDraft: draft })) };
  },

  'GET /repos/{owner}/{repo}/pulls/{pull_number}': (call) => ({ body: pullJson(call, pullOf(call)) }),

  'PATCH /repos/{owner}/{repo}/pulls/{pull_number}': (call) => ({
    body: pullJson(call, call.repository.edit(pullOf(call), call.body)),
  }),

  'GET /repos/{owner}/{repo}/pulls/{pull_number}/reviews': (call) => ({
    body: pullOf(call).reviews.map((state) => ({ state, user: { id: 2, login: 'maintainer' } })),
  }),

  'GET /repos/{owner}/{repo}/commits/{ref}/status'({ repository, parameters }) {
    const state = repository.statuses.get(parameters.ref);
    const statuses = state ? [{ state, context: 'tests' }] : [];
    return { body: { state: state ?? 'pending', statuses, total_count: statuses.length, sha: parameters.ref } };
  },

  'GET /repos/{owner}/{repo}/commits/{ref}/check-runs'({ repository, parameters }) {
    const runs = repository.checkRuns.get(parameters.ref) ?? [];
    return { body: { total_count: runs.length, check_runs: runs } };
  },

  'GET /repos/{owner}/{repo}/stacks'({ repository, query }) {
    const isWanted = ({ number }) => !query.pull_request || number === Number(query.pull_request);
    return {
      body: stacksOf(repository)
        .filter(({ pulls }) => pulls.some(isWanted))
        .map(stackJson),
    };
  },

  'POST /repos/{owner}/{repo}/stacks'({ repository, body }) {
    const stacks = stacksOf(repository);
    const stack = { number: ++lastStack, pulls: stackable(repository, body.pull_requests) };
    stacks.push(stack);
    return { status: 201, body: stackJson(stack) };
  },

  'POST /repos/{owner}/{repo}/stacks/{stack_number}/add'(call) {
    const stack = findStack(call);
    stack.pulls.push(...stackable(call.repository, call.body.pull_requests, stack.pulls.at(-1)));
    return { body: stackJson(stack) };
  },

  'POST /repos/{owner}/{repo}/stacks/{stack_number}/unstack'(call) {
    const stack = findStack(call);
    stack.pulls = stack.pulls.filter(({ state }) => state === 'merged');
    if (stack.pulls.length > 0) return { body: stackJson(stack) };
    call.repository.stacks = call.repository.stacks.filter((other) => other !== stack);
    return { status: 204 };
  },
};
