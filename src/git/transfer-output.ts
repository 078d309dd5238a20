/** Tells apart what a fetch or a push prints: git's progress, its verdict on each ref, and the pre-push hook's words. */
import { stripVTControlCharacters } from 'node:util';
import type { Watch } from '../model/progress.ts';
import { fromBytes, toBytes } from '../text/bytes.ts';

const PROGRESS_LINE = /^(?:remote: )?[^:\r\n]+: +\d+% \(\d+\/\d+\)/;
const ROUTINE_MESSAGE =
  /^(?:remote: )?(?:(?:Enumerating|Counting|Compressing|Receiving|Resolving|Writing|Unpacking) (?:objects|deltas):|Total \d+ \(delta|Delta compression|Pushing to |updating local tracking ref |POST git-|warning: redirecting to )/;
/** These reach the user in the result or the error. */
const REPORTED_MESSAGE =
  /^(?:remote: |Everything up-to-date|error: (?:failed to push some refs|atomic push failed)|fatal: (?:.*--atomic|the remote end hung up))/;
/** The hook may have left its last line open, so this need not start one. */
const FIRST_STATUS = /To (?!.*To ).*\n[ +*!=-]\t[^\t]*:refs\//;

const LINES_IN_AN_ERROR = 3;

export function withoutProgress(stderr: string): string {
  const lines = stderr.split(/[\r\n]/);
  return lines.filter((line) => !ROUTINE_MESSAGE.test(line) && !PROGRESS_LINE.test(line)).join('\n');
}

export interface RefStatus {
  remoteRef: string;
  /** `stale`: the lease did not hold. `held back`: another ref of an atomic push failed. */
  verdict: 'accepted' | 'stale' | 'refused' | 'held back';
  why: string;
}

function verdictOf(flag: string, why: string): RefStatus['verdict'] {
  if (flag !== '!') return 'accepted';
  if (/stale info|fetch first/.test(why)) return 'stale';
  return /atomic (?:push|transaction) fail/.test(why) ? 'held back' : 'refused';
}

/** From `git push --porcelain`. A remote with several URLs has a status for each. */
export function refStatuses(stdout: string): RefStatus[] {
  const lines = [...stdout.matchAll(/^([ +*!-])\t[^:\n]*:(refs\/[^\t]+)\t(.*)$/gm)];
  return lines.map(([, flag = '', remoteRef = '', why = '']) => ({ remoteRef, verdict: verdictOf(flag, why), why }));
}

/** The hook shares both of git's streams. Its part is passed on as it comes, since it may run for long or ask something. */
export class HookOutput {
  private shown = '';
  private hasStatusBegun = false;
  private isGitWriting = false;

  constructor(private readonly watch: Watch) {}

  readonly readStdout = (chunk: Buffer): void => {
    if (this.hasStatusBegun) return;
    const text = fromBytes(chunk);
    const start = FIRST_STATUS.exec(text)?.index;
    this.hasStatusBegun = start !== undefined;
    this.show(text.slice(0, start));
  };

  readonly readStderr = (chunk: Buffer | string): void => {
    const lines = (typeof chunk === 'string' ? chunk : fromBytes(chunk)).split(/(?<=[\r\n])/);
    for (const line of lines) {
      // An empty line belongs to whoever wrote the one before it.
      if (line.trim()) this.isGitWriting = ROUTINE_MESSAGE.test(line) || REPORTED_MESSAGE.test(line);
      if (!this.isGitWriting) this.show(line);
    }
  };

  get lastLines(): string[] {
    const lines = stripVTControlCharacters(this.shown).split(/[\r\n]/);
    return lines.flatMap((line) => line.trim() || []).slice(-LINES_IN_AN_ERROR);
  }

  hasShown(line: string): boolean {
    return this.shown.includes(line);
  }

  end(): void {
    if (this.shown && !this.shown.endsWith('\n')) this.show('\n');
  }

  private show(text: string): void {
    if (!text) return;
    this.shown += text;
    this.watch.onOutput?.(toBytes(text), 'hook');
  }
}
