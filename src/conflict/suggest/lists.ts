/** Merges lines that are imports, or keys with their values, by what each names and not by where it stands. */
import type { Sides } from '../../model/merge.ts';
import { linesOf } from '../../text/lines.ts';
import { mergedOrder } from './list-order.ts';
import { allSides, mapSides, type PlainHunk, type Rule } from './proposal.ts';
import { changedOne } from './token-merge.ts';
import { withHigherVersion } from './versions.ts';
import { indentOf, withoutWhitespace } from './words.ts';

const IMPORT =
  /^\s*(?:import\s.*[^{(,\s]|from\s+\S+\s+import\s.*[^(,\s]|#\s*(?:include|import)\s*[<"].*|(?:pub\s+)?use\s.*;|using\s.*;|(?:const|let|var)\s.*=\s*require\(.*\).*|require(?:_relative)?\s+['"].*)\s*$/;
/** As in JSON, a dictionary, or a list of requirements. */
const MEMBER = /^[ \t]*(?:(["'][^"'\n]+["']) *(?::|=>).*[^[{(\s]|([\w.-]+)[=>~]=\d.*)\n/;
/** The start of an import, and the names that it lists. */
const NAMES_IMPORTED = /^([ \t]*from \S+ import )(\w+(?:, \w+)*)\n$/;
const LAST_COMMA = /,(?=\n$)/;
const LONGEST_LINE = 500;

/** Lines by their keys, in the order of the file. */
type List = Map<string, string>;

function keyOfImport(line: string): string {
  const key = line.replace(/ as \w+| +(?:# |\/\/).*/g, '').replace(/[;'"]/g, '');
  return key.replace(/[ \t\n]+/g, ' ');
}

function keyOfMember(line: string): string {
  return MEMBER.exec(line)?.slice(1).join('').replace(/["']/g, '') ?? line;
}

/** Undefined where a key comes twice. */
function listsOf(lines: Sides<string[]>, keyOf: (line: string) => string): Sides<List> | undefined {
  const lists = mapSides(lines, (own) => new Map(own.map((line) => [keyOf(line), line])));
  const isWhole = (['base', 'onto', 'commit'] as const).every((side) => lists[side].size === lines[side].length);
  return isWhole ? lists : undefined;
}

function mergeImportedNames(lines: Sides<string>): string | undefined {
  const [, start] = NAMES_IMPORTED.exec(lines.onto) ?? [];
  const { base, onto, commit } = mapSides(lines, (line) => (line ? NAMES_IMPORTED.exec(line)?.[2]?.split(', ') : []));
  if (!start || !base || !onto || !commit) return undefined;
  const isKept = (name: string): boolean => !base.includes(name) || (onto.includes(name) && commit.includes(name));
  const names = mergedOrder({ base, onto, commit }).filter(isKept);
  return names.length ? `${start}${names.join(', ')}\n` : '';
}

/** An empty line is one that is not in the list. Undefined where the two changes clash. */
function mergeEntry(lines: Sides<string>): string | undefined {
  const { base, onto, commit } = lines;
  if (onto === base || commit === base || withoutWhitespace(onto) === withoutWhitespace(commit))
    return changedOne(lines);
  return mergeImportedNames(lines) ?? withHigherVersion(base, onto, commit);
}

function mergeLists(lists: Sides<List>, neighbours?: string[][]): string[] | undefined {
  const keys = mergedOrder(
    mapSides(lists, (list) => [...list.keys()]),
    neighbours,
  );
  const lines = keys.map((key) => mergeEntry(mapSides(lists, (list) => list.get(key) ?? '')));
  return lines.every((line) => line !== undefined) ? lines.filter(Boolean) : undefined;
}

function linesIfAll(hunk: Sides<string>, pattern: RegExp): Sides<string[]> | undefined {
  const lines = mapSides(hunk, linesOf);
  const all = allSides(lines).flat();
  const fits = (line: string): boolean => line.length <= LONGEST_LINE && pattern.test(line);
  return all.every(fits) && new Set(all.map(indentOf)).size === 1 ? lines : undefined;
}

/** The unbroken runs of such lines right before and after the hunk. */
function linesAround({ before, after }: PlainHunk, pattern: RegExp): string[][] {
  const isOther = (line: string): boolean => line.length > LONGEST_LINE || !pattern.test(line);
  const above = linesOf(before);
  const below = linesOf(after);
  const end = below.findIndex(isOther);
  return [above.slice(above.findLastIndex(isOther) + 1), end < 0 ? below : below.slice(0, end)];
}

/** Each side replaced one entry with another of its own, and a merge would keep both. */
function hasTwoRewrites({ base, onto, commit }: Sides<List>): boolean {
  const hasOwn = (list: List, other: List): boolean =>
    [...list.keys()].some((key) => !base.has(key) && !other.has(key));
  const isGone = (key: string): boolean => !onto.has(key) && !commit.has(key);
  return [...base.keys()].some(isGone) && hasOwn(onto, commit) && hasOwn(commit, onto);
}

export const importList: Rule = (hunk) => {
  const lines = linesIfAll(hunk, IMPORT);
  if (!lines) return [];
  const around = linesAround(hunk, IMPORT);
  // Some files import each name on a line of its own.
  const listsNames = [...around, ...allSides(lines)].flat().some((line) => line.includes(', '));
  const byModule = listsNames
    ? listsOf(lines, (line) => NAMES_IMPORTED.exec(line)?.[1] ?? keyOfImport(line))
    : undefined;
  const lists = byModule ?? listsOf(lines, keyOfImport);
  const merged =
    lists &&
    mergeLists(
      lists,
      around.map((run) => run.map(keyOfImport)),
    );
  if (!merged) return [];
  const text = merged.filter((line) => !around.flat().includes(line)).join('');
  const likelihood = hasTwoRewrites(lists) ? 34 : 77;
  return [{ text, reason: 'the imports of both sides, in order, each once', likelihood: hunk.base ? likelihood : 66 }];
};

export const memberList: Rule = (hunk) => {
  const lines = linesIfAll(hunk, MEMBER);
  if (!lines) return [];
  const all = allSides(lines);
  // Only the last member may lack its comma, and then it closes the list.
  const hasCommas = all.flat().some((line) => LAST_COMMA.test(line)) || /,\n$/.test(hunk.before);
  const endsBare = [lines.onto, lines.commit].some((own) => own.length && !LAST_COMMA.test(own.at(-1) ?? ''));
  const bare = mapSides(lines, (own) => own.map((line) => line.replace(LAST_COMMA, '')));
  const lists = listsOf(bare, keyOfMember);
  const merged =
    lists &&
    mergeLists(
      lists,
      linesAround(hunk, MEMBER).map((run) => run.map(keyOfMember)),
    );
  if (!merged) return [];
  const likelihood = hunk.base ? 87 : 65;
  const needsComma = (n: number): boolean => hasCommas && !(endsBare && n === merged.length - 1);
  const text = merged.map((line, n) => (needsComma(n) ? line.replace(/\n$/, ',\n') : line)).join('');
  return [
    {
      text,
      reason: 'the keys of both sides, in order, each once',
      likelihood: hasTwoRewrites(lists) ? 34 : likelihood,
    },
  ];
};
