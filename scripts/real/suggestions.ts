/** Redoes the conflicted merges of real repositories, and compares the candidates with what was committed. */
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { candidatesOf } from '../../src/conflict/suggest/candidates.ts';
import { withoutWhitespace } from '../../src/conflict/suggest/words.ts';
import type { Candidate } from '../../src/model/conflict.ts';
import type { Repo } from '#test-support/repo';
import { forEachClone } from './clones.ts';
import { committedTest, conflictedFiles, documentOf, type ConflictedFile } from './conflicted-hunks.ts';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { files: { type: 'string', default: '300' }, cache: { type: 'string' } },
});

const NAMES = { base: 'the base', onto: 'the trunk', commit: 'the topic' };
/** One regenerated file must not decide the figures for hunks. */
const MOST_HUNKS_OF_A_FILE = 20;

interface HunkVerdict {
  first: Candidate | undefined;
  /** Of the committed text among the candidates, from 1. Infinite where it is not among them. */
  rank: number;
}

interface FileVerdict {
  hunks: HunkVerdict[];
  isSuggested: boolean;
  isRight: boolean;
}

function filesOf(repo: Repo): ConflictedFile[] {
  if (values.cache === undefined) return conflictedFiles(repo, Number(values.files));
  const kept = join(values.cache, `${repo.git('rev-parse', 'HEAD')}-${values.files}.json`);
  mkdirSync(values.cache, { recursive: true });
  if (!existsSync(kept)) writeFileSync(kept, JSON.stringify(conflictedFiles(repo, Number(values.files))));
  return JSON.parse(readFileSync(kept, 'utf8')) as ConflictedFile[];
}

function judge(file: ConflictedFile): FileVerdict {
  const document = documentOf(file);
  const isCommitted = committedTest(file, document);
  const hunks = document.hunks.map((hunk) => {
    const candidates = candidatesOf(document, hunk, { path: file.path, names: NAMES });
    const rank = candidates.findIndex(({ text }) => isCommitted(hunk, text)) + 1 || Infinity;
    return { id: hunk.id, first: candidates[0], rank };
  });
  const result = document.withPicks(hunks.map(({ id, first }) => [id, { text: first?.text ?? '' }])).text();
  return {
    hunks: hunks.slice(0, MOST_HUNKS_OF_A_FILE),
    isSuggested: hunks.every(({ first }) => first?.isSuggested),
    isRight: withoutWhitespace(result) === withoutWhitespace(file.committed),
  };
}

function share<T>(items: T[], test: (item: T) => boolean): string {
  const { length } = items.filter(test);
  return `${length} (${((100 * length) / (items.length || 1)).toFixed(1)}%)`;
}

const isFirst = ({ rank }: HunkVerdict) => rank === 1;
const isStrong = ({ first }: HunkVerdict) => first?.confidence === 'strong';

function report(name: string, files: FileVerdict[]): void {
  const suggested = files.filter(({ isSuggested }) => isSuggested);
  const hunks = files.flatMap((file) => file.hunks);
  console.log(`${name}
  ${files.length} files: ${share(files, ({ isSuggested }) => isSuggested)} suggested, of those ${share(suggested, ({ isRight }) => isRight)} as committed
  ${hunks.length} hunks: ${share(hunks, isStrong)} strong, of those ${share(hunks.filter(isStrong), isFirst)} as committed
  the committed text: first ${share(hunks, isFirst)}, in the first three ${share(hunks, ({ rank }) => rank <= 3)}`);
}

function reportReasons(hunks: HunkVerdict[]): void {
  const labelOf = ({ first }: HunkVerdict) =>
    `${first?.confidence}: ${first?.reason.replace(/the (?:trunk|topic)/g, 'a side')}`;
  const suggested = hunks.filter(({ first }) => first?.isSuggested);
  for (const label of [...new Set(suggested.map(labelOf))].sort()) {
    const own = suggested.filter((hunk) => labelOf(hunk) === label);
    console.log(`  ${label}: ${own.length}, of those ${share(own, isFirst)} as committed`);
  }
}

const all: FileVerdict[] = [];
await forEachClone(positionals, (repo, name) => {
  const verdicts = filesOf(repo).map(judge);
  report(name, verdicts);
  all.push(...verdicts);
});
report('together', all);
reportReasons(all.flatMap((file) => file.hunks));
