/** A stack on a real repository's commit of a year before its HEAD, which replays cleanly onto that HEAD. */
import type { Repo } from '#test-support/repo';
import { required } from '../../src/model/errors.ts';
import { fileName } from '../../src/model/objects.ts';

export const FILE_CHOICES = ['left alone', 'edited'] as const;
/** What upstream did to the files that the stack edits. */
export type FileChoice = (typeof FILE_CHOICES)[number];

interface Edit {
  path: string;
  /** How many lines come before the new one. */
  after: number;
}

const YEAR_SECONDS = 365 * 24 * 60 * 60;
const BRANCHES = 3;
const COMMITS_IN_A_BRANCH = 4;
/** A new line merges cleanly in the middle of this many lines that upstream left alone. */
const FEWEST_UNCHANGED_LINES = 8;

const fields = (text: string): string[] => text.split('\0').filter(Boolean);

/** Clones with `main` at the source's HEAD and a tag `base` a year before it. The source is only read. */
export function cloneWithBase(top: Repo, source: string, name: string): Repo {
  top.write({ [name]: null }).git('clone', '-q', '--shared', '--no-checkout', '--no-tags', source, name);
  const repo = top.at(name);
  const tip = repo.rev('HEAD');
  const yearAgo = Number(repo.git('log', '-1', '--format=%ct')) - YEAR_SECONDS;
  const base = repo.git('rev-list', '-1', '--first-parent', `--min-age=${yearAgo}`, tip);
  if (!base) throw new Error(`${source} has less than a year of history.`);
  repo.git('remote', 'remove', 'origin');
  repo.git('update-ref', 'refs/heads/main', tip);
  repo.git('tag', 'base', base);
  return repo;
}

/** Ordinary files that both ends have. Of those that upstream edited, the busiest come first. */
function filesToEdit(repo: Repo, choice: FileChoice): string[] {
  const changes = new Map<string, number>();
  for (const path of fields(repo.git('log', '--format=', '--name-only', '--no-renames', '-z', 'base..main')))
    changes.set(path, (changes.get(path) ?? 0) + 1);
  const timesChanged = (path: string): number => changes.get(path) ?? 0;
  const changedNames = new Set([...changes.keys()].map(fileName));
  const ordinaryFiles = (commit: string): string[] =>
    fields(repo.git('ls-tree', '-r', '-z', commit))
      .filter((entry) => entry.startsWith('100644 '))
      .map((entry) => entry.slice(entry.indexOf('\t') + 1));
  const kept = new Set(ordinaryFiles('main'));
  return ordinaryFiles('base')
    .filter((path) => kept.has(path) && !fileName(path).startsWith('.'))
    .filter((path) => (choice === 'edited' ? changes.has(path) : !changedNames.has(fileName(path))))
    .sort((a, b) => timesChanged(b) - timesChanged(a));
}

/** In the middle of the longest stretch that upstream left alone. A binary or a short file has no such place. */
function cleanEdit(repo: Repo, path: string): Edit | undefined {
  const text = repo.read(path);
  if (text.includes('\0')) return undefined;
  const patch = repo.git('diff', '--unified=0', '--histogram', `base:${path}`, `main:${path}`);
  const hunks = [...patch.matchAll(/^@@ -(\d+)(?:,(\d+))? /gm)].map(([, start, length = '1']) => ({
    start: Number(start),
    end: Number(start) + Number(length),
  }));
  const starts = [...hunks.map(({ start }) => start), text.split('\n').length];
  const stretches = starts.map((end, n) => ({ end, length: end - (hunks[n - 1]?.end ?? 0) }));
  const { end, length } = required(stretches.sort((a, b) => b.length - a.length)[0], 'a stretch of lines');
  return length < FEWEST_UNCHANGED_LINES ? undefined : { path, after: end - Math.ceil(length / 2) };
}

/** Adds the branches `t/*`, in which each commit edits one file, and checks out the last. */
export function addStack(repo: Repo, choice: FileChoice): Repo {
  repo.git('checkout', '-q', '--detach', 'base');
  const edits: Edit[] = [];
  for (const path of filesToEdit(repo, choice)) {
    const edit = cleanEdit(repo, path);
    if (edit && edits.push(edit) === BRANCHES * COMMITS_IN_A_BRANCH) break;
  }
  for (let n = 0; n < BRANCHES * COMMITS_IN_A_BRANCH; n++) {
    const edit = edits[n];
    if (!edit) throw new Error(`Only ${n} text files suit a stack on files that upstream ${choice}.`);
    if (n % COMMITS_IN_A_BRANCH === 0) repo.on(`t/${n / COMMITS_IN_A_BRANCH}`, 'HEAD');
    const lines = repo.read(edit.path).split('\n');
    repo.commit(`step ${n}`, { [edit.path]: lines.toSpliced(edit.after, 0, `step ${n} of the stack`).join('\n') });
  }
  return repo;
}
