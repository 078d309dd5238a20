import type { Exit, Git } from '../git/process.ts';
import { throwIfInterrupted } from '../model/errors.ts';
import { withTerminal, type Phase, type Watch } from '../model/progress.ts';
import { fromBytes } from '../text/bytes.ts';

const PROGRESS_LINE = /^(?:remote: )?([^:\r\n]+): +\d+% \((\d+)\/(\d+)\)/;
const CHATTER =
  /^(?:remote: )?(?:(?:Enumerating|Counting|Compressing|Receiving|Resolving|Writing|Unpacking) \w+:|Total \d|Delta compression)/;

/** Runs a fetch or a push with progress. It may ask for credentials, so it gets the terminal. */
export function transfer(
  git: Git,
  args: readonly string[],
  phase: Phase,
  remote: string,
  watch: Watch,
): Promise<Exit & { stdout: string }> {
  return withTerminal(watch, async () => {
    watch.onProgress?.({ phase, detail: remote });
    const { child, exit } = git.start(args);
    const stdout: Buffer[] = [];
    const stop = (): void => void child.kill();
    child.stdin.end();
    child.stdout.on('data', (chunk: Buffer) => stdout.push(chunk));
    child.stderr.on('data', (chunk: Buffer) => {
      const [, what, done, total] =
        fromBytes(chunk)
          .split(/[\r\n]/)
          .map((line) => PROGRESS_LINE.exec(line))
          .findLast(Boolean) ?? [];
      if (what)
        watch.onProgress?.({
          phase,
          detail: `${remote}, ${what.toLowerCase()}`,
          tally: { done: Number(done), total: Number(total) },
        });
    });
    watch.signal?.addEventListener('abort', stop);
    const { code, stderr } = await exit;
    watch.signal?.removeEventListener('abort', stop);
    if (code !== 0) throwIfInterrupted(watch.signal);
    const said = stderr.split(/[\r\n]/).filter((line) => !CHATTER.test(line) && !PROGRESS_LINE.test(line));
    return { code, stderr: said.join('\n'), stdout: fromBytes(Buffer.concat(stdout)) };
  });
}
