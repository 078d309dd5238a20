/** The way into the screens, and out again. */
import { render } from 'ink';
import type { Entry } from '../src/app/entry.ts';
import type { Session } from '../src/app/session.ts';
import { status } from '../src/app/queries/status.ts';
import { interrupted } from '../src/model/errors.ts';
import type { Report } from '../src/model/report.ts';
import type { Paint } from '../src/text/colors.ts';
import { symbolsFor } from '../src/text/symbols.ts';
import type { Navigation } from './navigation.ts';
import { routes } from './routes.ts';
import { openHelp } from './screens/help.ts';
import { Terminal } from './terminal/terminal.ts';
import { Ui } from './ui.ts';
import { App } from './widgets/frame.tsx';

export interface Outside {
  paint: Paint;
  /** Ends the plain progress line that is drawn while the terminal is lent. */
  endProgress: () => void;
}

function enter(go: Navigation, entry: Entry): void | Promise<void> {
  switch (entry.screen) {
    case 'wizard':
      return go.branches();
    case 'plan':
      return go.plan(entry.proposal, entry.draft, entry.options);
    case 'confirm':
      return go.confirm(entry.confirmation);
    case 'stop':
      return go.stop();
    case 'reset':
      return go.reset(entry.mode, entry.target);
    case 'doctor':
      return go.doctor(entry.report);
  }
}

/** A few lines for the scrollback. */
async function parting(ui: Ui): Promise<Report> {
  const { session, result, warnings } = ui;
  if (!session.isStopped) return { ...(result ?? { outcome: 'idle', summary: 'Nothing was changed.' }), warnings };
  const stopped = await status(session);
  return {
    ...stopped,
    conflicts: [],
    commits: [],
    warnings,
    needsAttention: true,
    next: ['To come back to it: git replant', ...(stopped.next ?? [])],
  };
}

export async function openScreens(session: Session, entry: Entry, { paint, endProgress }: Outside): Promise<Report> {
  const { stdin, stdout, env } = process;
  const plainWatch = session.watch;
  const terminal: Terminal = new Terminal(stdin, stdout, () => ui.changed());
  let borrowers = 0;
  async function lendTerminal<T>(work: () => Promise<T>): Promise<T> {
    if (borrowers++ === 0) terminal.release();
    try {
      return await work();
    } finally {
      endProgress();
      if (--borrowers === 0) terminal.take();
    }
  }
  const suspend = (): void => {
    // The whole job stops, git included. Where nothing can stop it, the screen simply comes back.
    if (process.platform !== 'win32')
      void lendTerminal(() => new Promise((resolve) => setTimeout(resolve, 100, process.kill(0, 'SIGTSTP'))));
  };
  const ui = new Ui(session, {
    paint,
    symbols: symbolsFor(env, process.platform),
    size: () => terminal.size,
    lendTerminal,
    plainWatch: () => (terminal.isLent ? plainWatch : undefined),
    suspend,
    openHelp,
  });
  const onSignal = (signal: NodeJS.Signals): void => {
    // Ctrl-C in an editor or at a password prompt is meant for that program.
    if (signal !== 'SIGINT' || !terminal.isLent) ui.quit(interrupted());
  };
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
  for (const signal of signals) process.on(signal, onSignal);

  const go = entry.screen === 'wizard' ? routes(ui, entry.options, entry.stacks) : routes(ui, {});
  terminal.take();
  ui.act(() => enter(go, entry));
  // `debug` makes ink hand over each frame whole, and keeps it live even where CI is set.
  const streams = {
    stdin: terminal.input as unknown as NodeJS.ReadStream,
    stdout: terminal.output as NodeJS.WriteStream,
  };
  const app = render(<App ui={ui} />, { ...streams, debug: true, exitOnCtrlC: false, patchConsole: false });
  const error = await ui.ended;
  terminal.release();
  app.unmount();
  for (const signal of signals) process.off(signal, onSignal);
  session.watch = {};
  // Ctrl-C after something was done must not claim that nothing changed.
  const isOnlyLeaving = error?.exitCode === interrupted().exitCode && (ui.result !== undefined || session.isStopped);
  if (error && !isOnlyLeaving) throw error;
  return parting(ui);
}
