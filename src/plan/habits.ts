/** Ranges that are valid, but probably do not mean what their author meant. */
import { isAncestor, listCommits } from '../git/history.ts';
import type { Oid } from '../model/objects.ts';
import { isLoneRevision, type RangeWord } from '../model/range-syntax.ts';
import { isBranch } from '../model/refs.ts';
import type { ReplayRequest } from '../model/request.ts';
import type { Protection } from '../stack/protected.ts';
import { count } from '../text/display.ts';
import { shellLine } from '../text/shell.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { Range } from './range.ts';

/** `--onto new old topic` is how git rebase is told to leave `old` behind. */
export async function rebaseSyntaxWarnings(
  ws: Workspace,
  protection: Protection,
  { mode, target }: ReplayRequest,
  words: readonly RangeWord[],
  { parts: [old, topic] }: Range,
): Promise<string[]> {
  const [oldTip, topicTip] = [old?.tips[0], topic?.tips[0]];
  if (mode !== 'onto' || words.length !== 2 || !words.every(isLoneRevision) || !old || !topic || !oldTip || !topicTip)
    return [];
  const isTopic = oldTip.ref !== undefined && isBranch(oldTip.ref) && !protection.covers(oldTip.ref);
  if (isTopic && !(await isAncestor(ws.git, oldTip.oid, topicTip.oid))) return [];
  const spelling = shellLine(['git', 'replant', '--onto', target, `${old.text}..${topic.text}`]);
  return [
    `${old.text} and ${topic.text} are both replayed, unlike in git rebase. To leave ${old.text} out, write: ${spelling}`,
  ];
}

/** In `A..B C..D` every exclusion applies to every tip. */
export async function crossedExclusionWarnings(
  ws: Workspace,
  { mode, target }: ReplayRequest,
  range: Range,
  beyond: Oid[],
): Promise<string[]> {
  const ranges = range.parts.filter((part) => part.tips.length && part.excluded.length);
  if (ranges.length < 2) return [];
  const everyExclusion = [...ranges.flatMap((part) => part.excluded), ...beyond];
  const warnings: string[] = [];
  for (const { text, tips, excluded } of ranges) {
    const commits = (without: Oid[]): Promise<Oid[]> =>
      listCommits(ws.git, { tips: tips.map((tip) => tip.oid), excluded: without });
    const lost = (await commits([...excluded, ...beyond])).length - (await commits(everyExclusion)).length;
    if (lost === 0) continue;
    const command = ['git', 'replant', ...(mode === 'edit' ? ['edit'] : [`--${mode}`, target])];
    const separately = ranges.map((each) => shellLine([...command, each.text])).join(' && ');
    const together = shellLine([
      ...command,
      text,
      ...ranges.filter((each) => each.text !== text).map((each) => each.text.replace(/^.*\.\./, '')),
    ]);
    warnings.push(
      `another range's exclusion leaves out ${count(lost, 'commit')} of ${text}, since each applies to all. ` +
        `For one range, write: ${together}; for separate ones: ${separately}`,
    );
  }
  return warnings;
}
