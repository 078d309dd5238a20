/** Redoes the conflicted merges of real repositories, and compares each suggestion with what was committed. */
import { parseArgs } from 'node:util';
import { forEachClone } from './clones.ts';
import { conflictedHunks, isCommitted } from './conflicted-hunks.ts';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { merges: { type: 'string', default: '6000' } },
});

interface Verdict {
  reason?: string;
  isRight: boolean;
}

const percent = (part: number, whole: number) => `${((100 * part) / (whole || 1)).toFixed(1)}%`;

function row(name: string, verdicts: Verdict[]): string {
  const suggested = verdicts.filter(({ reason }) => reason).length;
  const right = verdicts.filter(({ isRight }) => isRight).length;
  return `${name}: ${verdicts.length} hunks, ${suggested} suggested (${percent(suggested, verdicts.length)}), ${right} as committed (${percent(right, suggested)})`;
}

const all: Verdict[] = [];
await forEachClone(positionals, async (repo, name) => {
  const verdicts: Verdict[] = [];
  for await (const hunk of conflictedHunks(repo, Number(values.merges))) {
    const { reason, text } = hunk.candidates.find(({ isSuggested }) => isSuggested) ?? {};
    verdicts.push({
      reason: reason?.replace(/the (?:trunk|topic)/g, 'a side'),
      isRight: text !== undefined && isCommitted(hunk, text),
    });
  }
  console.log(row(name, verdicts));
  all.push(...verdicts);
});
console.log(row('together', all));
for (const reason of new Set(all.flatMap((each) => each.reason ?? []))) {
  const own = all.filter((each) => each.reason === reason);
  console.log(
    `  ${reason}: ${own.length}, ${percent(own.filter(({ isRight }) => isRight).length, own.length)} as committed`,
  );
}
