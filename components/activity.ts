import { stripVTControlCharacters } from 'node:util';
import { advanced, type Meter } from '../src/present/progress-meter.ts';
import type { Watch } from '../src/model/progress.ts';
import { fromBytes } from '../src/text/bytes.ts';

const OUTPUT_KEPT = 20_000;

interface ChoiceContext {
  lendTerminal: NonNullable<Watch['lendTerminal']>;
  plainWatch(): Watch | undefined;
}

/** One running action: its phases, what its hooks and commands print, and the way to cancel it. */
export class Activity {
  readonly started = performance.now();
  /** One for each phase, the running one last. */
  meters: Meter[] = [];
  /** It has the whole screen, and keys other than Ctrl-C are dropped. */
  isShown = false;
  readonly watch: Watch;
  private printed = '';
  private readonly controller = new AbortController();

  constructor(host: ChoiceContext, changed: () => void) {
    this.watch = {
      signal: this.controller.signal,
      lendTerminal: host.lendTerminal,
      onProgress: (event) => {
        host.plainWatch()?.onProgress?.(event);
        const earlier = this.meters.find((meter) => meter.event.phase === event.phase);
        // The spinner draws the frames from here on; one for each event would slow the work down.
        if (!earlier) changed();
        this.meters = [
          ...this.meters.filter((meter) => meter !== earlier),
          advanced(earlier, event, performance.now()),
        ];
      },
      onOutput: (output) => {
        this.printed = (this.printed + fromBytes(output)).slice(-OUTPUT_KEPT);
      },
    };
  }

  get output(): string[] {
    const text = stripVTControlCharacters(this.printed).trimEnd();
    return text ? text.split(/\r?\n/).map((line) => line.replace(/.*\r/, '').replaceAll('\t', '    ')) : [];
  }

  cancel(): void {
    this.controller.abort();
  }
}
