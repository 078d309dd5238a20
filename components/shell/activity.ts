import { stripVTControlCharacters } from 'node:util';
import type { Watch } from '../../src/model/progress.ts';
import { advanced, type Meter } from '../../src/present/progress-meter.ts';
import { fromBytes } from '../../src/text/bytes.ts';
import type { Progress } from './state.ts';

const OUTPUT_KEPT = 2_000_000;
/** The progress shows only the last lines. */
const OUTPUT_IN_PROGRESS = 20_000;
/** A frame for each event would slow the work down. */
const REPORT_MILLISECONDS = 80;
/** An action that ends sooner shows no spinner. */
const PATIENCE_MILLISECONDS = 150;

export interface TerminalLoan {
  lendTerminal: NonNullable<Watch['lendTerminal']>;
  /** Progress and output go here too while the terminal is lent. */
  plainWatch(): Watch | undefined;
}

function shownLines(printed: string): string[] {
  const text = stripVTControlCharacters(printed).trimEnd();
  return text ? text.split(/\r?\n/).map((line) => line.slice(line.lastIndexOf('\r') + 1).replaceAll('\t', '    ')) : [];
}

/** One running action: its phases, what its hooks and commands print, and the way to cancel it. */
export class Activity {
  readonly watch: Watch;
  /** While it does, keys other than Ctrl-C are dropped. */
  fillsScreen = false;
  /** A hook has printed something, and no screen has shown it yet. */
  hasUnshownHookOutput = false;
  private meters: Meter[] = [];
  private printed = '';
  private readonly started = performance.now();
  private readonly controller = new AbortController();
  private readonly timer = setInterval(() => this.report(), REPORT_MILLISECONDS);

  constructor(
    loan: TerminalLoan,
    private readonly onProgress: (progress: Progress) => void,
  ) {
    this.watch = {
      signal: this.controller.signal,
      lendTerminal: loan.lendTerminal,
      sharedStreams: 'input and output',
      onProgress: (event) => {
        loan.plainWatch()?.onProgress?.(event);
        const earlier = this.meters.find((meter) => meter.event.phase === event.phase);
        const others = this.meters.filter((meter) => meter !== earlier);
        this.meters = [...others, advanced(earlier, event, performance.now())];
        if (!earlier) this.report();
      },
      onOutput: (output, source) => {
        if (source === 'hook') this.hasUnshownHookOutput = true;
        loan.plainWatch()?.onOutput?.(output);
        this.printed += fromBytes(output);
        if (this.printed.length > 2 * OUTPUT_KEPT)
          this.printed = `[earlier output is left out]\n${this.printed.slice(-OUTPUT_KEPT)}`;
      },
    };
  }

  get output(): string[] {
    return shownLines(this.printed);
  }

  fillScreen(): void {
    this.fillsScreen = true;
    this.report();
  }

  cancel(): void {
    this.controller.abort();
  }

  end(): void {
    clearInterval(this.timer);
  }

  private report(): void {
    const { meters, fillsScreen } = this;
    const now = performance.now();
    if (fillsScreen || now - this.started > PATIENCE_MILLISECONDS)
      this.onProgress({ meters, output: shownLines(this.printed.slice(-OUTPUT_IN_PROGRESS)), now, fillsScreen });
  }
}
