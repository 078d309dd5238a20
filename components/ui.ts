/** The screens that are open, the keys that go to them, and the work that runs behind them. */
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import type { Session } from '../src/app/session.ts';
import { asReplantError, EXIT, interrupted, type ReplantError } from '../src/model/errors.ts';
import type { Watch } from '../src/model/progress.ts';
import type { Line } from '../src/present/report-lines.ts';
import type { Report } from '../src/model/report.ts';
import type { Paint } from '../src/text/colors.ts';
import type { Symbols } from '../src/text/symbols.ts';
import { bind, type Binding } from './keymap.ts';
import type { Screen } from './screen.ts';
import { Activity } from './activity.ts';

export interface Host {
  paint: Paint;
  symbols: Symbols;
  size(): { columns: number; rows: number };
  lendTerminal: NonNullable<Watch['lendTerminal']>;
  /** Progress and output go here while the terminal is lent. */
  plainWatch(): Watch | undefined;
  suspend(): void;
  openHelp(ui: Ui): void;
}

export class Ui {
  /** What to leave in the scrollback. */
  result: Report | undefined;
  warnings: string[] = [];
  notice: Line | undefined;
  /** The key whose action is running. Keys pressed meanwhile wait their turn. */
  activity: Activity | undefined;
  /** Whether the first steps of the wizard were walked, and so belong in the header. */
  isWizard = false;
  readonly ended: Promise<ReplantError | undefined>;
  private readonly stack: Screen[] = [];
  private readonly waitingKeys: string[] = [];
  private readonly listeners = new Set<() => void>();
  private readonly running = new Set<Promise<unknown>>();
  private readonly leaving = new AbortController();
  private version = 0;
  private isScheduled = false;
  private end: (error?: ReplantError) => void = () => undefined;

  constructor(
    readonly session: Session,
    readonly host: Host,
  ) {
    this.ended = new Promise((resolve) => (this.end = resolve));
  }

  get symbols(): Symbols {
    return this.host.symbols;
  }

  get screen(): Screen | undefined {
    return this.stack.at(-1);
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  readonly snapshot = (): number => this.version;

  /** However much changes in one turn, one frame is drawn. */
  readonly changed = (): void => {
    if (this.isScheduled) return;
    this.isScheduled = true;
    setImmediate(() => {
      this.isScheduled = false;
      this.version++;
      for (const listener of this.listeners) listener();
    });
  };

  /** Lets what a key did be drawn before slower work begins. */
  async nextFrame(): Promise<void> {
    this.changed();
    await sleep(1);
    await nextTurn();
  }

  /** Warnings add up over the stops of one replay, and start afresh after its end. */
  record(report: Report): void {
    this.warnings = [
      ...new Set([...(this.result?.outcome === 'stopped' ? this.warnings : []), ...report.warnings]),
    ].filter((warning) => !warning.startsWith('cannot continue'));
    this.result = report;
  }

  crash(error: unknown): void {
    this.quit(asReplantError(error));
  }

  open(screen: Screen): void {
    this.stack.push(screen);
    if (this.leaving.signal.aborted) screen.close?.();
    this.changed();
  }

  back(): void {
    if (this.stack.length <= 1) return this.quit();
    this.stack.pop()?.close?.();
    this.changed();
  }

  /** Once something has changed, the screens before it describe what is no longer so. */
  startOver(screen: Screen): void {
    for (const old of this.stack.splice(0)) old.close?.();
    this.open(screen);
  }

  say(text: string, tone: 'warn' | 'bad' | 'good' = 'warn'): void {
    this.notice = [[text, tone]];
    this.changed();
  }

  /** Ends once whatever is running has come to a safe halt. */
  quit(error?: ReplantError): void {
    if (this.leaving.signal.aborted) return;
    this.leaving.abort();
    this.activity?.cancel();
    for (const screen of this.stack) screen.close?.();
    void Promise.allSettled(this.running).then(() => this.end(error));
  }

  /** Work that keys do not wait for. Calling the result cancels it. */
  background(work: (signal: AbortSignal) => Promise<void>): () => void {
    const own = new AbortController();
    const cancel = (): void => own.abort();
    if (this.leaving.signal.aborted) return cancel;
    this.leaving.signal.addEventListener('abort', cancel);
    const tracked = work(own.signal).catch((error: unknown) => (own.signal.aborted ? undefined : this.complain(error)));
    this.track(tracked, () => this.leaving.signal.removeEventListener('abort', cancel));
    return cancel;
  }

  keysOf({ id, spec }: Binding): readonly string[] {
    return this.session.setting(`replant.key.${id}`)?.split(/\s+/).filter(Boolean) ?? spec.keys;
  }

  bindings(): Binding[] {
    const everywhere = bind('everywhere', {
      back: { run: () => this.back(), label: this.stack.length > 1 && 'back' },
      help: () => this.host.openHelp(this),
      quit: { run: () => this.quit(), label: this.stack.length <= 1 && 'quit' },
      interrupt: () => this.quit(interrupted()),
      suspend: () => this.host.suspend(),
    });
    return [...(this.screen?.bindings() ?? []), ...(this.screen?.cursor?.bindings() ?? []), ...everywhere];
  }

  press(key: string): void {
    if (key === 'ctrl-c') return this.quit(interrupted());
    if (this.leaving.signal.aborted || this.activity?.isShown) return;
    if (this.activity) return void this.waitingKeys.push(key);
    this.notice = undefined;
    this.changed();
    if (this.screen?.cursor?.type(key)) return;
    const binding = this.bindings().find((each) => this.keysOf(each).includes(key));
    if (binding?.unless) this.say(`${binding.spec.label ?? key}: ${binding.unless}`);
    else if (binding) this.act(binding.run);
  }

  /** Runs an action with the session's progress, output and Ctrl-C wired to the screen. */
  act(action: () => void | Promise<void>): void {
    const activity = new Activity(this.host, this.changed);
    const outer = this.session.watch;
    this.session.watch = activity.watch;
    this.activity = activity;
    const finish = (): void => {
      this.activity = undefined;
      this.session.watch = outer;
    };
    const pending = (async () => action())().catch((error: unknown) => this.complain(error));
    this.track(pending, () => {
      finish();
      for (const key of this.waitingKeys.splice(0)) this.press(key);
    });
  }

  private track(work: Promise<unknown>, then: () => void): void {
    this.running.add(work);
    void work.finally(() => {
      this.running.delete(work);
      then();
      this.changed();
    });
  }

  private complain(error: unknown): void {
    const known = asReplantError(error);
    if (known.exitCode === EXIT.interrupted || !this.screen) return this.quit(known);
    this.waitingKeys.length = 0;
    this.say(`${known.message}. ${known.hint}`, 'bad');
  }
}
