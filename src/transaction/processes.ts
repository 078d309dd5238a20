import { readText } from '../git/files.ts';
import { errorCode } from '../model/errors.ts';

function linuxStatus(pid: number): string[] | undefined {
  try {
    return readText(`/proc/${pid}/stat`)
      ?.replace(/^.*\) /s, '')
      .split(' ');
  } catch {
    return undefined;
  }
}

/** Tells a process from a later one with the same id, where the system says when it started. */
export function startTimeOf(pid: number): string {
  return linuxStatus(pid)?.[19] ?? '-';
}

export function isRunning(pid: number, birth = '-'): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (errorCode(error) !== 'EPERM') return false;
  }
  const status = linuxStatus(pid);
  return !status || (status[0] !== 'Z' && (birth === '-' || birth === status[19]));
}
