/** Times whole processes in turn, each from the same starting state. */
import { cpSync, existsSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Repo } from '#test-support/repo';
import { required } from '../../src/model/errors.ts';

export interface Contender {
  name: string;
  repo: Repo;
  command: string[];
  /** Runs before each timing, and is not counted. */
  prepare?: () => void;
  restore: () => void;
  /** Describes what the command made, for comparing contenders. */
  result?: () => string;
}

interface Entry extends Contender {
  times: number[];
  megabytes?: number;
  outcome?: string;
}

export interface Race {
  title: string;
  rows: { name: string; seconds: number; megabytes?: number; agrees: boolean }[];
}

const GNU_TIME = '/usr/bin/time';
/** A contender that needs longer than this gets three runs. */
const SLOW_SECONDS = 3;

export const median = (numbers: number[]): number =>
  required(numbers.toSorted((a, b) => a - b)[Math.floor(numbers.length / 2)], 'a measurement');

/** Gives the function that brings the repository back to how it is now, without the objects made since. */
export function snapshot(repo: Repo): () => void {
  const saved = `${repo.path}.saved`;
  const folders = ['.git', '.jj'].filter((name) => repo.has(name));
  const head = repo.has('.git/index') && !repo.has('.jj') && repo.rev('HEAD');
  rmSync(saved, { recursive: true, force: true });
  for (const name of folders) cpSync(join(repo.path, name), join(saved, name), { recursive: true });
  return () => {
    if (head) {
      repo.did(`git add -A --sparse; git reset -q --hard ${head}; git sparse-checkout reapply 2>/dev/null || :`);
      renameSync(join(repo.path, '.git', 'index'), join(saved, '.git', 'index'));
    }
    for (const name of folders) {
      rmSync(join(repo.path, name), { recursive: true });
      cpSync(join(saved, name), join(repo.path, name), { recursive: true });
    }
    // Otherwise the next fsync would pay for these copies.
    repo.did(head ? 'git status -s >/dev/null; sync' : 'sync');
  };
}

function peakMegabytes(repo: Repo, command: string[]): number | undefined {
  if (process.platform !== 'linux' || !existsSync(GNU_TIME)) return undefined;
  return Math.round(Number(/\d+\n$/.exec(repo.run(GNU_TIME, ['-f', '%M', ...command]).stderr)?.[0]) / 1024);
}

/** The results must agree with the first one's. */
export function race(title: string, contenders: Contender[], runs: number): Race {
  const entries: Entry[] = contenders.map((contender) => ({ ...contender, times: [] }));
  const timed = ({ repo, command, prepare }: Entry): number => {
    prepare?.();
    const started = performance.now();
    repo.run(required(command[0], 'the program'), command.slice(1));
    return (performance.now() - started) / 1000;
  };
  for (const entry of entries) {
    // The first run of a command fills the bytecode cache, and is not counted.
    timed(entry);
    entry.restore();
    entry.prepare?.();
    entry.megabytes = peakMegabytes(entry.repo, entry.command);
    entry.restore();
  }
  for (let run = 0; run < runs; run++) {
    for (const entry of entries.filter(({ times }) => times.length < 3 || median(times) < SLOW_SECONDS)) {
      entry.times.push(timed(entry));
      entry.outcome ??= entry.result?.();
      entry.restore();
    }
  }
  const ours = required(entries[0], 'the first contender');
  const rows = entries.map(({ name, times, megabytes, outcome }) => ({
    name,
    seconds: median(times),
    megabytes,
    agrees: outcome === ours.outcome,
  }));
  console.log(`  ${title}`);
  for (const [n, { name, seconds, megabytes, agrees }] of rows.entries()) {
    const ratio = n ? `  first / this = ${(median(ours.times) / seconds).toFixed(2)}` : '';
    console.log(
      `    ${name.padEnd(30)}${seconds.toFixed(3).padStart(8)} s${String(megabytes ?? '?').padStart(6)} MB${ratio}${agrees ? '' : '  OTHER TREES'}`,
    );
    // jj has a merge of its own, so only git is the judge.
    if (!agrees && name !== 'jj') process.exitCode = 1;
  }
  return { title, rows };
}
