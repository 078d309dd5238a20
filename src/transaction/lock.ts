/** One process writes at a time. */
import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { makeDirectory } from '../git/files.ts';
import type { Repository } from '../git/repository.ts';
import { ReplantError } from '../model/errors.ts';
import { startTimeOf, isRunning } from './processes.ts';

export class Busy extends ReplantError {}

/**
 * Each claimant makes a file named after itself, then looks for others. Two that arrive together both step back,
 * and a dead one's file can be removed with no risk of removing a live one's. Gives the function that unlocks.
 */
export function takeLock(repo: Repository): () => void {
  const directory = join(repo.commonDir, 'replant', 'locks');
  const host = encodeURIComponent(hostname());
  const own = `${process.pid}_${startTimeOf(process.pid)}_${Math.random().toString(36).slice(2)}_${host}`;
  const release = (): void => rmSync(join(directory, own), { force: true });
  makeDirectory(repo, directory);
  writeFileSync(join(directory, own), '');
  for (const name of readdirSync(directory).filter((each) => each !== own)) {
    const [, pid, birth, itsHost] = /^(\d+)_([^_]+)_[^_]*_(.*)$/.exec(name) ?? [];
    if (pid === undefined) continue;
    if (itsHost === host && !isRunning(Number(pid), birth)) rmSync(join(directory, name), { force: true });
    else {
      release();
      throw new Busy(
        `another git-replant is changing this repository (process ${pid}${itsHost === host ? '' : ` on ${itsHost}`})`,
        `Wait for it to end, then try again. If it is gone, delete the lock ${join(directory, name)}`,
      );
    }
  }
  return release;
}
