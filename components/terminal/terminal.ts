import { PassThrough, Writable } from 'node:stream';

/** The alternate screen, with no cursor, and with no wrapping should a terminal measure an emoji otherwise than we do. */
const ENTER = '\x1b[?1049h\x1b[?25l\x1b[?7l\x1b[2J';
const LEAVE = '\x1b[0m\x1b[?7h\x1b[?25h\x1b[?1049l';

/**
 * The real terminal, behind the two streams that ink is given. ink hands over whole frames, and only the rows that
 * changed are drawn. That way the terminal can be lent to an editor while the React tree stays mounted.
 */
export class Terminal {
  readonly input = Object.assign(new PassThrough(), {
    isTTY: true,
    setRawMode: () => undefined,
    ref: () => undefined,
    unref: () => undefined,
  });
  readonly output: Writable;
  private frame: string[] = [];
  private drawn: string[] = [];
  private isOurs = false;

  constructor(
    private readonly stdin: NodeJS.ReadStream,
    private readonly stdout: NodeJS.WriteStream,
    private readonly onResize: () => void,
  ) {
    this.output = new Writable({
      decodeStrings: false,
      write: (frame: string, _encoding, done) => {
        if (frame) this.frame = frame.split('\n');
        this.draw();
        done();
      },
    });
    Object.defineProperty(this.output, 'columns', { get: () => this.size.columns });
  }

  get size(): { columns: number; rows: number } {
    return { columns: this.stdout.columns || 80, rows: this.stdout.rows || 24 };
  }

  get isLent(): boolean {
    return !this.isOurs;
  }

  take(): void {
    if (this.isOurs) return;
    this.isOurs = true;
    this.stdin.setRawMode(true).on('data', this.forward).resume();
    this.stdout.on('resize', this.resized).write(ENTER);
    process.on('exit', this.release).on('beforeExit', this.release);
    this.drawn = [];
    this.draw();
    this.onResize();
  }

  readonly release = (): void => {
    if (!this.isOurs) return;
    this.isOurs = false;
    process.off('exit', this.release).off('beforeExit', this.release);
    this.stdout.off('resize', this.resized).write(LEAVE);
    this.stdin.off('data', this.forward).pause().setRawMode(false);
  };

  private readonly forward = (keys: Buffer): void => void this.input.write(keys);

  private readonly resized = (): void => {
    this.stdout.write('\x1b[2J');
    this.drawn = [];
    this.onResize();
  };

  private draw(): void {
    if (!this.isOurs) return;
    const rows = Array.from({ length: this.size.rows }, (_, n) => this.frame[n] ?? '');
    const changes = rows
      .map((row, n) => (row === this.drawn[n] ? '' : `\x1b[${n + 1};1H\x1b[0m\x1b[2K${row}`))
      .join('');
    this.drawn = rows;
    // Terminals that know this pair show the frame at once.
    if (changes) this.stdout.write(`\x1b[?2026h${changes}\x1b[?2026l`);
  }
}
