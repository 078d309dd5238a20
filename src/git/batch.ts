import type { Socket } from 'node:net';
import { toBytes } from '../text/bytes.ts';
import { gitFailure, type Git, type Started, type StartOptions } from './process.ts';

/** Takes one answer off the front of the output, or says how many bytes it needs before it is worth asking again. */
export type AnswerParser<T> = (output: Buffer) => { answer: T; length: number } | { needs: number };

interface Waiter<T> {
  parse: AnswerParser<T>;
  resolve: (answer: T) => void;
  reject: (error: unknown) => void;
}

/** A long-lived git that answers requests in order. Requests made in one tick share one write. */
export class BatchProcess<T> {
  private running: Started | undefined;
  private waiters: Waiter<T>[] = [];
  private unsent: string[] = [];
  private received: Buffer[] = [];
  private receivedBytes = 0;
  private neededBytes = 1;
  private isClosing = false;

  constructor(
    private readonly git: Git,
    private readonly args: readonly string[],
    private readonly parse: AnswerParser<T>,
    private readonly options: StartOptions & { afterEachWrite?: string } = {},
  ) {}

  /** `parse` is for a request whose answer has another form than the rest. */
  request(input: string, parse = this.parse): Promise<T> {
    this.running ??= this.start();
    const { child } = this.running;
    if (this.waiters.length === 0) this.keepNodeAlive(true);
    this.unsent.push(input);
    if (this.unsent.length === 1) {
      process.nextTick(() =>
        child.stdin.write(toBytes(this.unsent.splice(0).join('') + (this.options.afterEachWrite ?? ''))),
      );
    }
    return new Promise((resolve, reject) => this.waiters.push({ parse, resolve, reject }));
  }

  async close(): Promise<void> {
    if (!this.running) return;
    this.isClosing = true;
    this.keepNodeAlive(true);
    this.running.child.stdin.end();
    await this.running.exit;
  }

  /** An idle git must not keep Node alive: after a failure, work still under way can start one that nobody closes. */
  private keepNodeAlive(isBusy: boolean): void {
    if (!this.running) return;
    const { child } = this.running;
    for (const handle of [child, child.stdout as Socket, child.stderr as Socket]) {
      if (isBusy) handle.ref();
      else handle.unref();
    }
  }

  private start(): Started {
    const started = this.git.start(this.args, this.options);
    started.child.stdout.on('data', (chunk: Buffer) => this.receive(chunk));
    void started.exit.then((exit) => {
      this.running = undefined;
      this.isClosing = false;
      this.keepUnparsed(Buffer.alloc(0), 1);
      for (const waiter of this.waiters.splice(0)) waiter.reject(gitFailure(this.args[0] ?? '', exit));
    });
    return started;
  }

  private receive(chunk: Buffer): void {
    this.received.push(chunk);
    this.receivedBytes += chunk.length;
    if (this.receivedBytes < this.neededBytes) return;
    let output = Buffer.concat(this.received);
    let answered = 0;
    const parseNext = (): ReturnType<AnswerParser<T>> => (this.waiters[answered]?.parse ?? this.parse)(output);
    let parsed = parseNext();
    while ('answer' in parsed) {
      this.waiters[answered]?.resolve(parsed.answer);
      answered++;
      output = output.subarray(parsed.length);
      parsed = parseNext();
    }
    this.waiters.splice(0, answered);
    if (this.waiters.length === 0 && !this.isClosing) this.keepNodeAlive(false);
    this.keepUnparsed(output, parsed.needs);
  }

  private keepUnparsed(rest: Buffer, neededBytes: number): void {
    this.received = [rest];
    this.receivedBytes = rest.length;
    this.neededBytes = neededBytes;
  }
}
