/** The words of a range, as `git rev-list` reads them. No revision is looked up here. */
import { appendAll } from './lists.ts';
import { EXIT, ReplantError, usageError } from './errors.ts';

export type RangeWord =
  | { kind: 'revision'; text: string }
  | { kind: 'not' }
  | { kind: 'refs'; prefix: string; glob: string | undefined }
  | { kind: 'all' }
  | { kind: 'exclude'; glob: string }
  | { kind: 'first-parent' }
  | { kind: 'exclude-first-parent-only' }
  | { kind: 'ancestry-path'; commit: string | undefined }
  | { kind: 'count'; most: number };

const REF_PREFIXES: Record<string, string> = {
  '--branches': 'refs/heads/',
  '--tags': 'refs/tags/',
  '--remotes': 'refs/remotes/',
  '--glob': '',
};

/** Range options whose value may be the next word. */
export const RANGE_OPTIONS_WITH_VALUE = ['--glob', '--exclude', '--max-count', '-n'];

export const RANGE_OPTIONS = [
  ...['--not', '--all', '--branches', '--tags', '--remotes', '--first-parent', '--exclude-first-parent-only'],
  ...['--ancestry-path', ...RANGE_OPTIONS_WITH_VALUE],
];

const PUNCHES_HOLES =
  /^--(?:author|committer|grep|grep-reflog|invert-grep|all-match|since|since-as-filter|after|until|before|m(?:ax|in)-age|skip|(?:no-)?merges|(?:no-)?m(?:ax|in)-parents|cherry|cherry-pick|cherry-mark|(?:left|right)-only|remove-empty|simplify-.*|full-history|dense|sparse|show-pulls|follow|diff-filter|no-walk|boundary|bisect|merge|reflog|walk-reflogs|regexp-ignore-case)$|^-[GL]/;
const REORDERS = /^--(?:reverse|date-order|author-date-order)$/;

export function refusedFilter(what: string, effect = 'leave holes in the history and lose commits'): ReplantError {
  return usageError(`${what} would ${effect}`, 'To drop or reorder commits, use the plan editor: git replant edit');
}

function commitCount(text: string, option: string): RangeWord {
  if (/^\d+$/.test(text)) return { kind: 'count', most: Number(text) };
  throw usageError(`${option} needs a number, not "${text}"`, 'Write, for example, -3 for the last three commits.');
}

export class UnknownRangeOption extends ReplantError {
  constructor(readonly option: string) {
    super(`unknown option ${option}`, '"git replant -h" lists the options.', EXIT.usage);
  }
}

export function parseRange(words: readonly string[]): RangeWord[] {
  const parsed: RangeWord[] = [];
  const rest = [...words];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    const [, name = word, attached] = /^(--[^=]+)=(.*)$/s.exec(word) ?? /^(-n)(.+)$/s.exec(word) ?? [];
    const value = attached ?? (RANGE_OPTIONS_WITH_VALUE.includes(name) ? rest.shift() : undefined);
    if (value === undefined && RANGE_OPTIONS_WITH_VALUE.includes(name)) {
      throw usageError(`${name} needs a value`, `Write it as ${name}${name === '-n' ? ' ' : '='}<value>.`);
    }
    const prefix = REF_PREFIXES[name];
    if (word === '-') parsed.push({ kind: 'revision', text: '@{-1}' });
    else if (!word.startsWith('-')) parsed.push({ kind: 'revision', text: word });
    else if (word === '--end-of-options')
      appendAll(
        parsed,
        rest.splice(0).map((text) => ({ kind: 'revision', text }) as const),
      );
    else if (word === '--') {
      if (rest.length) throw refusedFilter(`the pathspec "${rest.join(' ')}"`);
    } else if (word === '--not') parsed.push({ kind: 'not' });
    else if (word === '--all') parsed.push({ kind: 'all' });
    else if (word === '--first-parent') parsed.push({ kind: 'first-parent' });
    else if (word === '--exclude-first-parent-only') parsed.push({ kind: 'exclude-first-parent-only' });
    else if (prefix !== undefined) parsed.push({ kind: 'refs', prefix, glob: value });
    else if (name === '--exclude') parsed.push({ kind: 'exclude', glob: value ?? '' });
    else if (name === '--ancestry-path') parsed.push({ kind: 'ancestry-path', commit: value });
    else if (name === '--max-count' || name === '-n') parsed.push(commitCount(value ?? '', name));
    else if (/^-\d/.test(word)) parsed.push(commitCount(word.slice(1), '-<n>'));
    else if (PUNCHES_HOLES.test(name)) throw refusedFilter(name);
    else if (REORDERS.test(name)) throw refusedFilter(name, 'reorder the history');
    else if (word !== '--topo-order') throw new UnknownRangeOption(name);
  }
  return parsed;
}

/** Whether the word names one commit, with no range notation. */
export function isLoneRevision(word: RangeWord): boolean {
  return word.kind === 'revision' && !/^\^|\.\.|\^[!@]$|\^-\d*$/.test(word.text);
}
