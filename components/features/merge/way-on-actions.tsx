/** The keys that end the conflict as a whole. */
import { abortReplay, continueReplay, restage, skipCommit } from '../../../src/app/commands/continue.ts';
import type { Session } from '../../../src/app/session.ts';
import type { Report } from '../../../src/model/report.ts';
import { count } from '../../../src/text/display.ts';
import type { Actions } from '../../keymap.ts';
import { Menu } from '../../widgets/menu.tsx';
import type { Navigation } from '../navigation.ts';
import { isUnresolved } from './state.ts';
import type { Merge } from './use-merge.ts';

/** For an editor that only resolves, and leaves going on to whoever opened it. */
export interface Exit {
  label: string;
  run: () => void | Promise<void>;
}

export function wayOnActions(
  { shell, conflictSession, state }: Merge,
  go: Navigation,
  exit: Exit | undefined,
): Actions<'conflict'> {
  const { at, trouble } = conflictSession;
  const open = state.conflicts.filter(isUnresolved).length;
  const unless = trouble?.message ?? (open > 0 && `${count(open, 'conflict')} to resolve first; a takes what is shown`);
  if (exit) return { continue: { ...exit, unless } };

  function ask(question: string, answer: string, work: (session: Session) => Promise<Report>): void {
    const items = [{ label: `${answer}; my edits here are saved first`, value: work }];
    shell.openOverlay(<Menu question={question} items={items} onAccept={() => go.carryOut(work)} />);
  }
  const whole = at.by === 'replant' ? 'the whole replay' : `the whole git ${at.by}`;
  const actions = {
    continue: { run: () => go.carryOut(continueReplay), unless },
    restage: { run: () => ask('Stage the stop again?', 'Yes', restage), label: trouble !== undefined && 'stage again' },
    skip: () => ask(`Skip "${at.subject}"?`, 'Yes, go on without it', skipCommit),
    abort: () => ask(`Give up ${whole}?`, 'Yes, go back to where I started', abortReplay),
  } satisfies Actions<'conflict'>;
  return Object.fromEntries(at.ways.map((way) => [way, actions[way]]));
}
