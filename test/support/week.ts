/**
 * A developer who uses plain git, a colleague, and a forge. Every change writes a line of its own, called a token, so
 * that a branch's files say which changes it has. The model notes who added and who removed each.
 */
import { readdirSync } from 'node:fs';
import { importedCommit } from './histories.ts';

const SLOTS = 80;
const SLOT_HEIGHT = 4;

/** A token is "<place>.<version>". An odd place is a file, and an even one a line of the shared file. */
const placeOf = (token) => Number(token.split('.')[0]);

function sharedFile(tokens) {
  const filled = new Map([...tokens].map((token) => [placeOf(token), token]));
  return Array.from({ length: SLOTS * SLOT_HEIGHT }, (_, line) => {
    const token = line % SLOT_HEIGHT === 0 ? filled.get((2 * line) / SLOT_HEIGHT) : undefined;
    return token ? `token ${token}` : `line ${line}`;
  });
}

function filesWith(tokens) {
  const files = [...tokens]
    .filter((token) => placeOf(token) % 2)
    .map((token) => [`file${placeOf(token)}`, [`token ${token}`]]);
  return new Map([['shared', sharedFile(tokens)], ...files]);
}

export const minus = (tokens, others) => [...tokens].filter((token) => !others.has(token));

class Branch {
  /** Tokens that were added while it was checked out. */
  made = new Set();
  /** Tokens that it removed: 'commit' for those removed by a new commit, and 'rewrite' for the rest. */
  removed = new Map();
  /** Tokens that a rewrite of it removed, even if it has them again. Its children may follow. */
  rewrittenAway = new Set();
  /** Tokens that a commit on it removed. */
  deletedByCommit = new Set();

  constructor(name, source) {
    this.name = name;
    this.source = source;
  }

  get ancestors() {
    return this.source ? [this.source, ...this.source.ancestors] : [];
  }
}

export class Week {
  branches = [];
  /** Tokens that the forge has merged anywhere. */
  landed = new Set();
  /** Tokens that the colleague, or a commit that the forge merged, has removed. */
  removedOnServer = new Set();
  story = [];
  places = 0;
  versions = 0;
  names = 0;

  /** `random(n)` gives a whole number below n. `me` is a clone of `server`. */
  constructor(random, me, server) {
    Object.assign(this, { random, me, server });
  }

  static firstCommit() {
    return Week.commitText('refs/heads/main', 'base', new Set());
  }

  static commitText(ref, subject, tokens, from) {
    const tree = new Map([...filesWith(tokens)].map(([path, lines]) => [path, { mode: '100644', lines }]));
    return importedCommit(ref, subject, tree, from).replace('Dev <dev@', 'Colleague <colleague@');
  }

  pick(items) {
    return items.length ? items[this.random(items.length)] : undefined;
  }

  /** By revision. */
  tokensOf(repo, revisions) {
    const found = new Map(revisions.map((revision) => [revision, new Set()]));
    for (const line of repo.git('grep', '^token ', ...revisions, '--', { code: null }).split('\n')) {
      const [, revision, token] = /^([^:]+):.*:token (.*)$/.exec(line) ?? [];
      found.get(revision)?.add(token);
    }
    return found;
  }

  tokensAt(repo, revision) {
    return this.tokensOf(repo, [revision]).get(revision);
  }

  tokensOnDisk() {
    const files = readdirSync(this.me.path).filter((name) => name !== '.git');
    return new Set(files.flatMap((name) => this.me.read(name).match(/(?<=^token ).*/gm) ?? []));
  }

  say(what) {
    this.story.push(what);
  }

  /** One change: mostly a new token, and otherwise an earlier one edited or deleted. */
  changed(tokens) {
    const next = new Set(tokens);
    const earlier = this.random(3) === 0 ? this.pick([...tokens]) : undefined;
    if (earlier) next.delete(earlier);
    if (!earlier) next.add(`${++this.places}.${++this.versions}`);
    else if (this.random(2)) next.add(`${placeOf(earlier)}.${++this.versions}`);
    return next;
  }

  commit(before, after, ...flags) {
    const files = [...filesWith(after)].map(([path, lines]) => [path, `${lines.join('\n')}\n`]);
    this.me.write({
      ...Object.fromEntries([...filesWith(before).keys()].map((path) => [path, null])),
      ...Object.fromEntries(files),
    });
    if (minus(after, before).length) this.me.git('add', '-A');
    const subject = [
      ...minus(after, before).map((token) => `+${token}`),
      ...minus(before, after).map((token) => `-${token}`),
    ];
    // Without a body of its own, the same change on two branches within one second would be one commit.
    const message = flags.includes('--no-edit')
      ? []
      : ['-m', subject.join(' ') || 'tidy', '-m', `${this.story.length}`];
    this.me.git('commit', '-qa', '--allow-empty', ...message, ...flags);
    this.say(`  git commit ${flags.join(' ')}  # ${subject.join(' ')}`);
  }

  git(...args) {
    this.say(`  git ${args.join(' ')}`);
    // Within one second, a rebase can make the very commit that another branch once had. People are slower than that.
    const env = args[0] === 'rebase' ? { GIT_COMMITTER_NAME: `Dev ${this.story.length}` } : {};
    return this.me.run('git', args, { code: null, env }).code === 0;
  }

  /** Checks the branch out, lets `act` change it, and notes what it gained and lost. */
  work(branch, how, act) {
    if (this.me.read('.git/HEAD') !== `ref: refs/heads/${branch.name}\n`) this.git('switch', '-q', branch.name);
    const before = this.tokensOnDisk();
    act(before);
    const after = this.tokensOnDisk();
    for (const token of minus(after, before)) {
      if (Number(token.split('.')[1]) === this.versions && how !== 'move') branch.made.add(token);
      branch.removed.delete(token);
    }
    for (const token of minus(before, after)) {
      branch.removed.set(token, how === 'commit' ? 'commit' : 'rewrite');
      (how === 'commit' ? branch.deletedByCommit : branch.rewrittenAway).add(token);
    }
    // A rewrite may have taken the removing commit away together with what it removed.
    if (how !== 'commit') for (const token of branch.removed.keys()) branch.removed.set(token, 'rewrite');
  }

  commitsAbove(base, branch) {
    return Number(this.me.git('rev-list', '--count', '--first-parent', `${base}..${branch.name}`));
  }

  start(source, ...command) {
    const branch = new Branch(`b${++this.names}`, source);
    const from = source?.name ?? 'main';
    if (command.length) this.git(...command, from, branch.name);
    else if (this.random(2)) this.git('switch', '-qc', branch.name, from);
    else if (this.git('switch', '-q', from)) this.git('switch', '-qc', branch.name);
    this.branches.push(branch);
    return branch;
  }

  addCommit(branch) {
    this.work(branch, 'commit', (tokens) => this.commit(tokens, this.changed(tokens)));
  }

  rewrite(branch) {
    const height = this.commitsAbove('origin/main', branch);
    if (height === 0) return;
    const depth = 1 + this.random(Math.min(height, 3));
    const rebase = (...args) => this.git('rebase', '-q', ...args) || this.git('rebase', '--abort');
    const ways = {
      amend: (tokens) => this.commit(tokens, this.changed(tokens), '--amend', ...(this.random(2) ? ['--no-edit'] : [])),
      squash: (tokens) => {
        this.git('reset', '-q', '--soft', `HEAD~${depth}`);
        this.commit(tokens, this.random(2) ? tokens : this.changed(tokens));
      },
      reset: () => this.git('reset', '-q', '--hard', `HEAD~${depth}`),
      drop: () => rebase('--onto', `HEAD~${depth}`, `HEAD~${depth - 1}`),
      move: () => rebase('origin/main'),
    };
    const way = this.pick(Object.keys(ways));
    this.work(branch, way, ways[way]);
  }

  pushed() {
    return this.branches.filter(({ name }) => this.server.has(`refs/heads/${name}`));
  }

  /** The colleague commits to a branch on the server, or to the trunk. */
  contribute(branch) {
    const ref = `refs/heads/${branch?.name ?? 'main'}`;
    const before = this.tokensAt(this.server, ref);
    const after = this.changed(before);
    this.server.git('fast-import', '--quiet', {
      input: Week.commitText(ref, `colleague ${this.versions}`, after, `${ref}^0`),
    });
    for (const token of minus(before, after)) this.removedOnServer.add(token);
    this.say(`colleague on ${ref}: +${minus(after, before)} -${minus(before, after)}`);
  }

  /** The forge merges a pushed branch into the trunk or into its parent, and mostly deletes it. */
  merge(branch) {
    const { server } = this;
    const into = this.pushed().includes(branch.source) && this.random(2) ? branch.source : undefined;
    const target = into?.name ?? 'main';
    const merge = server.run('git', ['merge-tree', '--write-tree', target, branch.name], { code: null });
    const tree = merge.stdout.trim();
    if (merge.code !== 0 || tree === server.rev(`${target}^{tree}`)) return;
    const isSquash = this.random(4) > 0;
    const parents = [target, ...(isSquash ? [] : [branch.name])].flatMap((parent) => ['-p', parent]);
    const patches = server.git('log', '--patch', '--format=', `${target}..${branch.name}`);
    const forge = { env: { GIT_AUTHOR_EMAIL: 'forge@example.com', GIT_COMMITTER_EMAIL: 'forge@example.com' } };
    server.git(
      'update-ref',
      `refs/heads/${target}`,
      server.git('commit-tree', ...parents, '-m', `${branch.name} merged`, tree, forge),
    );
    for (const token of this.tokensAt(server, target)) this.landed.add(token);
    for (const token of patches.match(/(?<=^-token ).*/gm) ?? []) this.removedOnServer.add(token);
    const isDeleted = this.random(4) > 0;
    if (isDeleted) server.git('branch', '-qD', branch.name);
    this.say(
      `forge: ${isSquash ? 'squashes' : 'merges'} ${branch.name} into ${target}${isDeleted ? ', and deletes it' : ''}`,
    );
  }

  /** As git allows it only for a branch that has seen all of the remote's commits. */
  push(branch) {
    if (!this.git('push', '-qu', '--force-with-lease', '--force-if-includes', 'origin', branch.name))
      this.say('  # refused');
  }

  step() {
    const branch = this.pick(this.branches);
    if (!branch) return this.addCommit(this.start());
    const withPushed = (act) => () => {
      const chosen = this.pick(this.pushed());
      if (chosen) act(chosen);
    };
    const rename = () => {
      const oldName = branch.name;
      branch.name = `b${++this.names}`;
      this.git('branch', '-m', oldName, branch.name);
    };
    const pushAndMerge = () => {
      this.push(branch);
      if (this.pushed().includes(branch)) this.merge(branch);
    };
    const actions = [
      { weight: 5, action: () => this.addCommit(branch) },
      { weight: 1, action: () => this.addCommit(this.start()) },
      { weight: 3, action: () => this.addCommit(this.start(branch)) },
      { weight: 1, action: () => this.start(branch) },
      {
        weight: 2,
        action: () => this.rewrite(this.random(3) ? this.start(branch) : this.start(branch, 'branch', '-c')),
      },
      { weight: 4, action: () => this.rewrite(branch) },
      { weight: 1, action: rename },
      { weight: 4, action: () => this.push(branch) },
      { weight: 2, action: () => this.contribute() },
      { weight: 1, action: withPushed((chosen) => this.contribute(chosen)) },
      { weight: 2, action: withPushed((chosen) => this.merge(chosen)) },
      { weight: 2, action: pushAndMerge },
      { weight: 1, action: () => this.git('fetch', '-q') },
    ];
    this.pick(actions.flatMap(({ weight, action }) => Array(weight).fill(action)))();
  }
}
