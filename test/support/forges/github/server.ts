/** The stand-in for GitHub Enterprise. It runs in a process of its own, and the tests steer it through `/control`. */
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { serveGit } from './git-over-http.ts';
import { HostedRepository, Refused } from './hosted-repository.ts';
import { OPERATIONS } from './operations.ts';
import { callFaults, findOperation, replyFaults, withRequiredFields } from './validation.ts';

const API = '/api/v3';
const { HOME: root, STAND_IN_TOKEN: token } = process.env;
/** By `owner/name`. A renamed repository is here under both names. */
const repositories = new Map();

function addRepository(owner, name, parent) {
  const repository = new HostedRepository(root, owner, name, parent);
  repositories.set(`${owner}/${name}`, repository);
  return repository;
}

const summary = ({ number, state, isDraft, branch, base, head, title, body }) => ({
  number,
  state: state === 'open' && isDraft ? 'draft' : state,
  branch,
  base,
  head,
  title,
  body: body ?? '',
});

const CONTROLS = {
  requests: (repository) => repository.pulls.map(summary),
  open: (repository, { fromFork, ...request }) =>
    summary(repository.open({ ...request, from: fromFork ? repository.fork : repository })),
  edit: (repository, number, change) => void repository.edit(repository.pull(number), change),
  merge: (repository, number, options) => repository.merge(repository.pull(number), options),
  close: (repository, number) => void (repository.pull(number).state = 'closed'),
  review: (repository, number, state) => void repository.pull(number).reviews.push(state),
  askForReview: (repository, number) => void repository.pull(number).reviewers.push('maintainer'),
  setChecks: (repository, oid, state) => void repository.statuses.set(oid, state),
  setCheckRuns: (repository, oid, runs) => void repository.checkRuns.set(oid, runs),
  fork: (repository) => void (repository.fork = addRepository('dev', repository.name, repository)),
  rename: (repository, name) =>
    void repositories.set(`${repository.owner}/${name}`, Object.assign(repository, { name })),
  stacks: (repository) => repository.stacks.map(({ pulls }) => pulls.map(({ number }) => number)),
  set: (repository, settings) => void Object.assign(repository, settings),
  calls: (repository) => repository.calls,
  failNext: (repository, failure) => void repository.failures.push(failure),
  takeViolations: (repository) => repository.violations.splice(0),
};

function control({ owner, name, action, args }) {
  if (action === 'create') addRepository(owner, name);
  return { body: CONTROLS[action]?.(repositories.get(`${owner}/${name}`), ...args) ?? null };
}

function isAuthorized({ headers: { authorization = '' } }) {
  const [scheme, value = ''] = authorization.split(' ');
  return scheme === 'Basic' ? atob(value).endsWith(`:${token}`) : value === token;
}

function errorReply(status, message) {
  const body = status === 422 ? { message: 'Validation Failed', errors: [{ code: 'custom', message }] } : { message };
  return { status, body };
}

function paged(reply, url, largestPage = 100) {
  if (!Array.isArray(reply.body)) return reply;
  const size = Math.min(Number(url.searchParams.get('per_page') ?? 30), largestPage);
  const page = Number(url.searchParams.get('page') ?? 1);
  const next = new URL(url);
  next.searchParams.set('page', String(page + 1));
  const headers = page * size < reply.body.length ? { link: `<${next}>; rel="next"` } : {};
  return { ...reply, headers, body: reply.body.slice((page - 1) * size, page * size) };
}

function operate(request, url, call, repository) {
  if (!isAuthorized(request)) return errorReply(401, 'Bad credentials');
  if (!repository) return errorReply(404, 'Not Found');
  const { route, parameters } = findOperation(call.method, call.path);
  if (parameters.repo !== repository.name) {
    const location = url.href.replace(
      `/${parameters.owner}/${parameters.repo}`,
      `/${repository.owner}/${repository.name}`,
    );
    return { ...errorReply(call.method === 'GET' ? 301 : 307, 'Moved Permanently'), headers: { location } };
  }
  try {
    const reply = OPERATIONS[route]({ ...call, parameters, repository, origin: url.origin });
    return paged({ status: 200, ...reply }, url, repository.pageSize);
  } catch (error) {
    if (error instanceof Refused) return errorReply(error.status, error.message);
    throw error;
  }
}

function takeFailure({ failures }, call) {
  const matches = ({ method = call.method, path = '' }) => method === call.method && new RegExp(path).test(call.path);
  const index = failures.findIndex(matches);
  if (index < 0 || failures[index].skip-- > 0) return undefined;
  return failures.splice(index, 1)[0];
}

function serveApi(request, url, input) {
  const path = url.pathname.slice(API.length);
  const body = input.length > 0 ? JSON.parse(input) : undefined;
  const call = { method: request.method, path, query: Object.fromEntries(url.searchParams), body };
  const repository = repositories.get(path.split('/').slice(2, 4).join('/'));
  const violation = (faults) => {
    const message = `${call.method} ${path}: ${faults.join('; ')}`;
    repository?.violations.push(message);
    return errorReply(500, message);
  };
  repository?.calls.push(call);
  const ofCall = callFaults(call);
  if (ofCall.length > 0) return violation(ofCall);
  const failure = repository && takeFailure(repository, call);
  if (failure?.takesEffect) operate(request, url, call, repository);
  if (failure) return { body: { message: 'A failure that the test asked for' }, ...failure };

  const reply = operate(request, url, call, repository);
  reply.body = withRequiredFields(call, reply);
  const ofReply = replyFaults(call, reply);
  return ofReply.length > 0 ? violation(ofReply) : reply;
}

function serve(request, input) {
  const url = new URL(request.url, `http://${request.headers.host}`);
  if (url.pathname === '/control') return control(JSON.parse(input));
  if (url.pathname.startsWith(`${API}/`)) return serveApi(request, url, input);
  const [, name, path] = /^\/([^/]+\/[^/]+?)(?:\.git)?(\/.*)$/.exec(url.pathname) ?? [];
  if (!repositories.has(name)) return errorReply(404, 'Not Found');
  if (request.url.includes('git-receive-pack') && !isAuthorized(request)) {
    return { status: 401, headers: { 'www-authenticate': 'Basic realm="GitHub"' } };
  }
  return serveGit(repositories.get(name), request, path, input);
}

const server = createServer(async (request, response) => {
  const {
    status = 200,
    headers,
    body,
    text,
    hang,
  } = await buffer(request)
    .then((input) => serve(request, input))
    .catch((error) => errorReply(500, error.stack));
  if (hang === 'before the reply') return;
  response.statusCode = status;
  response.setHeader('content-type', 'application/json');
  for (const [name, value] of Object.entries(headers ?? {})) response.setHeader(name, value);
  if (hang === 'in the body') response.write('{');
  else response.end(text ?? JSON.stringify(body));
});
server.keepAliveTimeout = 0;
server.listen(0, '127.0.0.1', () => process.send(server.address().port));
process.on('disconnect', () => process.exit());
