/** Both sides added lines at one place. git leaves the lines that they start or end with alike outside the hunk. */
import { linesOf } from '../../text/lines.ts';
import { PAIRS, type PlainHunk, type Rule } from './proposal.ts';
import { indentOf, isBlank, similarity, wordsIn } from './words.ts';

const CLOSING_LINE = /^[ \t]*(?:[)\]}]|<\/|(?:end|fi|done|esac)\b)/;
/** What stands above a declaration and belongs to it: the start of its comment, or an annotation. */
const PREAMBLE_LINE = /^[ \t]*(?:\/\*|\*(?!\/)|@\w|#\[)/;
export const JSON_MEMBER = /^[ \t]*"[^"\n]*" *:/;
const MOST_SHARED_LINES = 12;

const depthOf = (line: string): number => indentOf(line).length;
const filledLines = (text: string): string[] => linesOf(text).filter((line) => !isBlank(line));

/** The depth of the block that the text adds. The lines of a comment stand one further in. */
function levelOf(text: string): number {
  const depths = filledLines(text).map((line) => depthOf(line.replace(/ (?=\*)/, '')));
  return depths.reduce((least, depth) => Math.min(least, depth), Infinity);
}

/** The lines after the hunk that finish the block which the text leaves open. */
function sharedEnd(text: string, after: string): string {
  // A branch such as `} else if` is closed by the start of the next.
  if (CLOSING_LINE.test(text)) return '';
  const level = levelOf(text);
  const lines = linesOf(after).slice(0, MOST_SHARED_LINES);
  const outside = lines.findIndex((line) => !isBlank(line) && depthOf(line) <= level);
  const closer = lines[outside] ?? '';
  if (CLOSING_LINE.test(closer) && depthOf(closer) === level) return lines.slice(0, outside + 1).join('');
  if (outside < 0 && lines.length === MOST_SHARED_LINES) return '';
  const inside = outside < 0 ? lines : lines.slice(0, outside);
  return inside.slice(0, inside.findLastIndex((line) => !isBlank(line)) + 1).join('');
}

/** The lines before the hunk that each added block starts with, from the blank lines that set it off. */
function sharedStart(before: string): { gap: string; preamble: string } {
  const lines = linesOf(before).slice(-MOST_SHARED_LINES);
  const start = lines.findLastIndex((line) => !PREAMBLE_LINE.test(line) || /^\* /.test(line)) + 1;
  const gapStart = lines.slice(0, start).findLastIndex((line) => !isBlank(line)) + 1;
  return { gap: lines.slice(gapStart, start).join(''), preamble: lines.slice(start).join('') };
}

/** Whether the text ends with an item of a list that needs a comma before another. */
function lacksComma(text: string, { before, after }: PlainHunk): boolean {
  const isLastOfList = /^[ \t]*[)\]}]/.test(after) || CLOSING_LINE.test(linesOf(text).at(-1) ?? '');
  const followsComma = /,\n$/.test(before) || JSON_MEMBER.test(text);
  return isLastOfList && followsComma && /[^,;\n]\n$/.test(text);
}

function joined(first: string, second: string, hunk: PlainHunk): string {
  const { gap, preamble } = sharedStart(hunk.before);
  const whole = first + (levelOf(first) === levelOf(second) ? sharedEnd(first, hunk.after) : '');
  const closed = lacksComma(whole, hunk) ? whole.replace(/\n$/, ',\n') : whole;
  const isBlock = filledLines(whole).some((line) => depthOf(line) > levelOf(whole));
  const isSetOff = whole.endsWith('\n\n') || second.startsWith('\n');
  return closed + (isBlock && !isSetOff ? gap : '') + (isBlock ? preamble : '') + second;
}

/** The lines of both sides, if they belong to a sorted list. */
function sortedLines({ before, onto, commit, after }: PlainHunk): string | undefined {
  const compare = (a: string, b: string): number =>
    Number(a.toLowerCase() > b.toLowerCase()) - Number(a.toLowerCase() < b.toLowerCase());
  const above = linesOf(before).slice(-2);
  const below = linesOf(after).slice(0, 1);
  const isSortedList = (side: string): boolean =>
    [...above, ...linesOf(side), ...below].every(
      (line, n, all) => !isBlank(line) && indentOf(line) === indentOf(onto) && compare(all[n - 1] ?? '', line) <= 0,
    );
  if (above.length + below.length < 3 || !isSortedList(onto) || !isSortedList(commit)) return undefined;
  return [...new Set(linesOf(onto + commit))].sort(compare).join('');
}

function likelihoodOfBoth({ onto, commit, isNewFile }: PlainHunk): number {
  // Two files of one name, or additions that are much alike, are two versions of one change.
  if (isNewFile || similarity(new Set(wordsIn(onto)), new Set(wordsIn(commit))) > 0.8) return 25;
  return JSON_MEMBER.test(onto) && JSON_MEMBER.test(commit) ? 65 : 52;
}

export const bothInserted: Rule = (hunk, names) => {
  if (!isBlank(hunk.base) || isBlank(hunk.onto) || isBlank(hunk.commit)) return [];
  const likelihood = likelihoodOfBoth(hunk);
  // Lines that go on with the block above must come before lines that start a new one.
  const leader = levelOf(hunk.commit) > levelOf(hunk.onto) ? 'commit' : 'onto';
  const whole = PAIRS.map(([first, second]) => ({
    text: joined(hunk[first], hunk[second], hunk),
    reason: `both additions, that of ${names[first]} first`,
    likelihood: first === leader ? likelihood : likelihood - 14,
  }));
  const sorted = sortedLines(hunk);
  return sorted
    ? [{ text: sorted, reason: 'both additions, sorted like the lines around', likelihood: 60 }, ...whole]
    : whole;
};
