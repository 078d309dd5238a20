/** What the conflict screen says about one conflict. */
import type { FileDetail } from '../../../src/app/conflict-session.ts';
import { describeCause, hasHunks, suggestionOf, type Conflict, type HunkView } from '../../../src/model/conflict.ts';
import { shortOid } from '../../../src/model/objects.ts';
import type { Line } from '../../../src/present/report-lines.ts';
import type { StopSummary } from '../../../src/model/report.ts';
import { fromByteText } from '../../../src/text/bytes.ts';
import type { Symbols } from '../../../src/text/symbols.ts';
import { codeLines } from '../../widgets/text/highlight.ts';
import { spread, wrapAll } from '../../widgets/text/text.ts';
import { lazy, type LazyLine } from '../../widgets/text/lazy-lines.ts';

export function fileLine({ paths, kind, state }: Conflict, width: number, symbols: Symbols): Line {
  const mark = {
    open: [symbols.no, 'bad'],
    remembered: [symbols.same, 'warn'],
    resolved: [symbols.yes, 'good'],
  } as const;
  return spread(
    [mark[state], ` ${paths[0] ?? '(no file)'}`],
    [[state === 'open' ? kind : state, 'faint']],
    width,
    symbols.more,
  );
}

export function stageLines({ stages, paths }: Conflict, { sides }: StopSummary): Line[] {
  const names = ['', sides.base, sides.onto, 'your commit'];
  return stages.map(({ stage, mode, oid, path }) => [
    [`  stage ${stage}  ${mode} ${shortOid(oid)}  ${path === paths[0] ? '' : `${path}, `}${names[stage]}`, 'faint'],
  ]);
}

function hunkLines(hunk: HunkView, path: string, { sides }: StopSummary, width: number): LazyLine[] {
  const base = fromByteText(hunk.base ?? '');
  const part = (heading: Line, text: string, against?: string): LazyLine[] => [
    ...lazy(wrapAll([heading], width)),
    ...(text ? codeLines(fromByteText(text), path, against) : lazy([[['  (nothing)', 'faint']]])),
  ];
  const { cause } = hunk;
  const suggestion = suggestionOf(hunk);
  return [
    ...part([['1 ', 'accent'], [sides.onto, 'strong'], cause ? `, from ${describeCause(cause)}` : ''], hunk.onto, base),
    ...part([[`  ${sides.base}`, 'faint']], hunk.base ?? ''),
    ...part(
      [
        ['2 ', 'accent'],
        [sides.commit, 'strong'],
      ],
      hunk.commit,
      base,
    ),
    ...(suggestion
      ? part([['a ', 'accent'], ['suggested', ['good', 'strong']], `: ${suggestion.reason}`], suggestion.text, base)
      : []),
  ];
}

export function detailLines(
  conflict: Conflict,
  detail: FileDetail | undefined,
  hunkIndex: number,
  at: StopSummary,
  width: number,
): LazyLine[] {
  const { hint, cause, choices, state, paths } = conflict;
  const text = (...lines: Line[]): LazyLine[] => lazy(wrapAll(lines, width));
  const hunk = detail?.hunks[hunkIndex];
  if (state === 'resolved') return text([['Resolved and staged.', 'good']], [[hint, 'faint']]);
  if (hunk && detail) {
    return [
      ...text([hint], [[`Hunk ${hunkIndex + 1} of ${detail.hunks.length}, at line ${hunk.line}`, 'faint']]),
      ...hunkLines(hunk, paths[0] ?? '', at, width),
    ];
  }
  const origin: Line[] = cause ? [[`It goes back to ${describeCause(cause)}.`]] : [];
  if (hasHunks(conflict) && !detail) return text([hint]);
  if (detail?.isEdited)
    return text(
      [hint],
      [],
      [
        state === 'remembered'
          ? 'The file holds your earlier resolution.'
          : 'You have edited the file, and no hunk is left.',
        ' Accept it to stage it.',
      ],
    );
  const large: Line[] = detail?.isTooLarge
    ? [[['The file is too large to show hunk by hunk. Decide it as a whole, or open the editor.', 'warn']]]
    : [];
  return text(
    [hint],
    ...origin,
    ...large,
    [],
    ...choices.map(({ label }, n): Line => [[`${n < 3 ? n + 1 : 'w'} `, 'accent'], label]),
  );
}
