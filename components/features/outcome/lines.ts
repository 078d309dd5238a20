import type { Report, ReviewReport } from '../../../src/model/report.ts';
import { diffLines, reportLines, type Line } from '../../../src/present/report-lines.ts';
import type { Symbols } from '../../../src/text/symbols.ts';
import { wrapAll } from '../../widgets/text/text.ts';

export function outcomeLines(report: Report, width: number, symbols: Symbols): Line[] {
  const warnings = report.warnings.map((warning): Line => [[`! ${warning}`, 'warn']]);
  return wrapAll([...reportLines(report, symbols), ...(warnings.length ? [[], ...warnings] : [])], width);
}

/** The parts of a range-diff about commits whose patch is not what it was. */
export function changedPatchLines({ sections }: ReviewReport): Line[] {
  const entries = sections
    .flatMap(({ text }) => text.split(/\n(?= *[-\d]+: +[-0-9a-f]+ [=!<>] )/))
    .filter((entry) => /^ *\d+: +\w+ ! /.test(entry));
  return entries.length ? [[], [['Commits whose patch changed', 'strong']], ...entries.flatMap(diffLines)] : [];
}
