import { useRef, type ReactNode } from 'react';
import { abortReplay, continueReplay, restage, skipCommit } from '../../../src/app/commands/continue.ts';
import type { ConflictSession } from '../../../src/app/conflict-session.ts';
import type { Session } from '../../../src/app/session.ts';
import type { Conflict } from '../../../src/model/conflict.ts';
import { describeCommit } from '../../../src/model/objects.ts';
import type { Report } from '../../../src/model/report.ts';
import type { Line } from '../../../src/present/report-lines.ts';
import { count } from '../../../src/text/display.ts';
import { bind } from '../../keymap.ts';
import { useShell } from '../../shell/context.ts';
import { Screen } from '../../shell/screen.tsx';
import { Menu } from '../../widgets/menu.tsx';
import { viewCommit } from '../commit/view-commit.tsx';
import { useNavigation } from '../navigation.ts';
import { ConflictBody, StopAdvice } from './conflict-body.tsx';
import { fileActions } from './file-actions.tsx';
import { isOpen } from './reducer.ts';
import { useConflicts } from './use-conflicts.ts';

interface ConflictProps {
  conflictSession: ConflictSession;
  conflicts: readonly Conflict[];
  /** What the command of an exec step printed. */
  output: readonly string[];
}

export function ConflictScreen({ conflictSession, conflicts: first, output }: ConflictProps): ReactNode {
  const shell = useShell();
  const go = useNavigation();
  const conflicts = useConflicts(conflictSession, first);
  const scrollLimit = useRef(0);
  const { list } = conflicts;
  const { at, trouble } = conflictSession;
  const commit = { oid: at.commit, subject: at.subject };
  const total = list.items.length;
  const open = list.items.filter(isOpen).length;

  const scrollBy = (rows: number): void => conflicts.dispatch({ type: 'scroll', rows, limit: scrollLimit.current });
  function ask(question: string, answer: string, work: (session: Session) => Promise<Report>): void {
    const items = [{ label: `${answer}; my edits here are saved first`, value: work }];
    shell.openOverlay(<Menu question={question} items={items} onAccept={() => go.carryOut(work)} />);
  }

  const bindings = bind('conflict', {
    continue: {
      run: () => go.carryOut(continueReplay),
      unless: trouble?.message ?? (open > 0 && `${count(open, 'conflict')} to resolve first`),
    },
    view: () => viewCommit(shell, commit),
    restage: { run: () => ask('Stage the stop again?', 'Yes', restage), label: trouble !== undefined && 'stage again' },
    skip: () => ask(`Skip "${at.subject}"?`, 'Yes, go on without it', skipCommit),
    abort: () => ask('Give up the whole replay?', 'Yes, go back to where I started', abortReplay),
    ...(list.item && fileActions(list.item, { ...conflicts, shell, conflictSession, scrollBy })),
  });
  const title: Line = [
    [`Stopped at ${at.position}/${at.total} on ${at.branch}`, ['bad', 'strong']],
    `: ${describeCommit(commit)}`,
  ];
  const note: Line = total ? [[`${total - open} of ${total} resolved`, open ? undefined : 'good']] : [];
  return (
    <Screen title={title} note={note} bindings={bindings} list={list}>
      {list.item ? (
        <ConflictBody
          {...conflicts}
          conflictSession={conflictSession}
          conflict={list.item}
          scrollLimit={scrollLimit}
          scrollBy={scrollBy}
        />
      ) : (
        <StopAdvice conflictSession={conflictSession} output={output} />
      )}
    </Screen>
  );
}
