/** A repository on the stand-in: a real bare one, with pull requests that follow its branches as GitHub's do. */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';

export class Refused extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

function runGit(directory, args) {
  return spawnSync('git', ['-C', directory, ...args], { encoding: 'utf8' });
}

function git(directory, ...args) {
  const { status, stdout, stderr } = runGit(directory, args);
  if (status !== 0) throw new Error(`git ${args.join(' ')}: ${stderr}${stdout}`);
  return stdout.trim();
}

let lastId = 0;

export class HostedRepository {
  id = ++lastId;
  pulls = [];
  stacks = [];
  hasStacks = true;
  /** By commit. */
  statuses = new Map();
  checkRuns = new Map();
  calls = [];
  failures = [];
  violations = [];

  constructor(root, owner, name, parent) {
    Object.assign(this, { root, owner, name, parent, path: join(root, `${this.id}.git`) });
    git(root, ...(parent ? ['clone', '-q', '--bare', parent.path] : ['init', '-q', '--bare']), this.path);
    git(this.path, 'config', 'receive.hideRefs', 'refs/pull');
  }

  tip(branch) {
    return runGit(this.path, ['rev-parse', '-q', '--verify', `refs/heads/${branch}`]).stdout.trim() || undefined;
  }

  /** Brings a fork's commit here if need be. */
  baseContains(base, from, oid) {
    if (from !== this) git(this.path, 'fetch', '-q', from.path, oid);
    return runGit(this.path, ['merge-base', '--is-ancestor', oid, `refs/heads/${base}`]).status === 0;
  }

  pull(number) {
    const pull = this.pulls[number - 1];
    if (!pull) throw new Refused(404, 'Not Found');
    return pull;
  }

  stackOf(pull) {
    return this.stacks.find(({ pulls }) => pulls.includes(pull));
  }

  checkBase({ from, branch }, base) {
    const head = from.tip(branch);
    if (!head) throw new Refused(422, `The head branch ${branch} does not exist`);
    if (!this.tip(base)) throw new Refused(422, `The base branch ${base} does not exist`);
    if (this.baseContains(base, from, head)) throw new Refused(422, `No commits between ${base} and ${branch}`);
    const isTwin = (pull) =>
      pull.state === 'open' && pull.from === from && pull.branch === branch && pull.base === base;
    if (this.pulls.some(isTwin)) throw new Refused(422, `A pull request already exists for ${from.owner}:${branch}.`);
  }

  open({ from = this, branch, base, title, body, isDraft = false }) {
    this.checkBase({ from, branch }, base);
    const number = this.pulls.length + 1;
    const pull = { number, state: 'open', from, branch, base, title, body, isDraft, reviews: [], reviewers: [] };
    this.pulls.push(pull);
    this.follow(pull);
    return pull;
  }

  edit(pull, { title = pull.title, body = pull.body, base = pull.base }) {
    if (base !== pull.base) {
      if (pull.state !== 'open') throw new Refused(422, 'Cannot change the base branch of a closed pull request.');
      if (this.stackOf(pull)) throw new Refused(422, 'Cannot change the base branch of a pull request in a stack.');
      this.checkBase(pull, base);
    }
    return Object.assign(pull, { title, body, base });
  }

  /** What a push does to an open request. */
  follow(pull) {
    if (pull.state !== 'open') return;
    const head = pull.from.tip(pull.branch);
    const baseTip = this.tip(pull.base);
    if (!head || !baseTip) {
      pull.state = 'closed';
      return;
    }
    if (this.baseContains(pull.base, pull.from, head)) Object.assign(pull, { state: 'merged', mergeCommit: baseTip });
    if (head !== pull.head) git(this.path, 'update-ref', `refs/pull/${pull.number}/head`, head);
    Object.assign(pull, { head, baseTip });
  }

  afterPush() {
    for (const pull of this.pulls) this.follow(pull);
    this.parent?.afterPush();
  }

  /** Like the button, which moves the requests above to the base before it deletes the branch. */
  merge(pull, { method, deleteBranch }) {
    if (pull.state !== 'open') throw new Refused(405, 'Pull Request is not mergeable');
    const work = mkdtempSync(join(this.root, 'merge-'));
    try {
      git(this.root, 'clone', '-q', '--shared', '--branch', pull.base, this.path, work);
      if (method === 'merge') git(work, 'merge', '--no-ff', '-m', `Merge pull request #${pull.number}`, pull.head);
      else if (method === 'rebase') git(work, 'rebase', '--force-rebase', pull.base, pull.head);
      else {
        git(work, 'merge', '--squash', pull.head);
        git(work, 'commit', '-m', `${pull.title} (#${pull.number})`);
      }
      git(work, 'push', '-q', 'origin', `HEAD:refs/heads/${pull.base}`);
    } finally {
      rmSync(work, { recursive: true, force: true });
    }
    Object.assign(pull, { state: 'merged', mergeCommit: this.tip(pull.base) });
    if (deleteBranch) {
      const above = this.pulls.filter(({ state, base }) => state === 'open' && base === pull.branch);
      if (pull.from === this) for (const other of above) other.base = pull.base;
      git(pull.from.path, 'update-ref', '-d', `refs/heads/${pull.branch}`);
    }
    pull.from.afterPush();
  }
}
