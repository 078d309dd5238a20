import type { LeftAside, Report, ReviewReport } from '../../../src/model/report.ts';
import { reportLines, type Line } from '../../../src/present/report-lines.ts';
import type { Symbols } from '../../../src/text/symbols.ts';
import { wrapAll } from '../../widgets/text/text.ts';

export function outcomeLines(report: Report, width: number, symbols: Symbols): Line[] {
  const warnings = report.warnings.map((warning): Line => [[`! ${warning}`, 'warn']]);
  return wrapAll([...reportLines(report, symbols), ...(warnings.length ? [[], ...warnings] : [])], width);
}

export function leftAsideLines(stacks: readonly LeftAside[], key: string, width: number): Line[] {
  const heading: Line = [['Left aside', ['warn', 'strong']], ' (', [key, 'accent'], ' goes on with it)'];
  const rows = stacks.map(({ branches, reason }): Line => [[`  ${branches.join(', ')}`, 'accent'], `: ${reason}`]);
  return wrapAll([heading, ...rows, []], width);
}

/** The commits that a range-diff marks as changed, by their new ids. */
export function changedPatchLines({ sections }: ReviewReport, reviewKey: string): Line[] {
  const rows = sections
    .flatMap(({ text }) => [...text.matchAll(/^ {0,3}\d+: +\w+ ! +\d+: +(\w+) (.*)$/gm)])
    .map(([, oid = '', subject = '']): Line => [[`  ${oid} `, 'faint'], subject]);
  const heading: Line = [['Commits whose patch changed', 'strong'], ' (', [reviewKey, 'accent'], ' shows how)'];
  return rows.length ? [[], heading, ...rows] : [];
}
