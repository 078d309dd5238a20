import { useLayoutEffect, useMemo, type ReactNode, type RefObject } from 'react';
import type { ConflictSession } from '../../../src/app/conflict-session.ts';
import type { Conflict } from '../../../src/model/conflict.ts';
import type { Line } from '../../../src/present/report-lines.ts';
import type { MouseInput } from '../../shell/decode-input.ts';
import { useTheme } from '../../theme.ts';
import { useArea } from '../../widgets/area.ts';
import { List } from '../../widgets/list.tsx';
import { Rows } from '../../widgets/rows.tsx';
import { isWide, Split } from '../../widgets/split.tsx';
import { pointed } from '../../widgets/text/pointed.ts';
import { wrapAll } from '../../widgets/text/text.ts';
import { detailLines, fileLine, stageLines } from './lines.ts';
import type { Conflicts } from './use-conflicts.ts';

const FILES_WHEN_NARROW = 4;

interface ConflictBodyProps extends Conflicts {
  conflictSession: ConflictSession;
  conflict: Conflict;
  /** Is told how far the detail can scroll. */
  scrollLimit: RefObject<number>;
  scrollBy: (rows: number) => void;
}

function scratchLines({ at, worktree }: ConflictSession, width: number): Line[] {
  if (!at.scratch || !worktree) return [];
  return wrapAll([[[`Staged in a scratch worktree: ${worktree}`, 'warn']]], width).slice(0, 2);
}

function Files({ list, notes }: Pick<Conflicts, 'list'> & { notes: Line[] }): ReactNode {
  const { symbols } = useTheme();
  const { width } = useArea();
  const linesOf = (conflict: Conflict, isCursor: boolean): Line[] => [
    pointed(fileLine(conflict, width - 2, symbols), isCursor, symbols),
  ];
  return <List list={list} linesOf={linesOf} after={notes} />;
}

function Detail(props: ConflictBodyProps): ReactNode {
  const { conflictSession, conflict, file, hunkIndex, scrollLimit, scrollBy } = props;
  const { symbols } = useTheme();
  const { width, height } = useArea();
  const lines = useMemo(
    () => detailLines(conflict, file, hunkIndex, conflictSession.at, width),
    [conflict, file, hunkIndex, conflictSession, width],
  );
  const limit = Math.max(lines.length - height, 0);
  useLayoutEffect(() => {
    scrollLimit.current = limit;
  }, [scrollLimit, limit]);

  const scroll = Math.min(props.scroll, limit);
  const hidden = limit - scroll;
  const more: Line[] = hidden ? [[[`${symbols.more} ${hidden + 1} more rows; J and K scroll`, 'faint']]] : [];
  const rows = lines.slice(scroll, scroll + height - more.length).map((line) => line());
  const onMouse = (input: MouseInput): boolean => {
    if (input.kind === 'wheel') scrollBy(input.rows);
    return true;
  };
  return <Rows lines={[...rows, ...more]} height={height} onMouse={onMouse} />;
}

export function ConflictBody(props: ConflictBodyProps): ReactNode {
  const { conflictSession, conflict, list } = props;
  const { width, height } = useArea();
  const share = 0.4;
  const stages = stageLines(conflict, conflictSession.at).slice(0, 3);
  const notes = isWide(width)
    ? [[], ...stages, ...wrapAll(scratchLines(conflictSession, width), Math.floor(width * share))]
    : [...stages, ...scratchLines(conflictSession, width)];
  const below = Math.max(height - 1 - Math.min(list.items.length, FILES_WHEN_NARROW) - notes.length, 2);
  return (
    <Split below={below} share={share} list={<Files list={list} notes={notes} />} detail={<Detail {...props} />} />
  );
}

/** A stop with no conflict: why it stopped, and the end of what its command printed. */
export function StopAdvice({
  conflictSession,
  output,
}: {
  conflictSession: ConflictSession;
  output: readonly string[];
}): ReactNode {
  const { width, height } = useArea();
  const { why, todo } = conflictSession.advice(0);
  const sentences = conflictSession.trouble
    ? [[`${conflictSession.trouble.message}.`]]
    : [
        [`${why.charAt(0).toUpperCase()}${why.slice(1)}.`],
        [`${todo}, then continue. Press q to leave the stop waiting meanwhile.`],
      ];
  const text = [...wrapAll(sentences, width), ...scratchLines(conflictSession, width), []];
  return <Rows lines={[...text, ...output.slice(text.length - height).map((line): Line => [[line, 'faint']])]} />;
}
