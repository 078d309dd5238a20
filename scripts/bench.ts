/** npm run bench -- [--runs <n>] [--chart] [replays | growth | stacks | sparse | screens | conflicts]... */
import { rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { delimiter, join } from 'node:path';
import { parseArgs } from 'node:util';
import { makeHome, PROJECT, Repo } from '#test-support/repo';
import { Terminal } from '#test-support/terminal';
import { chart } from './bench/chart.ts';
import { growth, replays, sparse, stacks } from './bench/commands.ts';
import type { Race } from './bench/race.ts';
import { conflicts, screens } from './bench/screens.ts';
import { npm } from './npm.ts';
import { required } from '../src/model/errors.ts';

type Part = (top: Repo, runs: number) => Race[] | void | Promise<void>;

const PARTS: Record<string, Part> = { replays, growth, stacks, sparse, screens, conflicts };
const options = { runs: { type: 'string', default: '9' }, chart: { type: 'boolean' } } as const;
const { values, positionals } = parseArgs({ allowPositionals: true, options });
const unknown = positionals.find((name) => !(name in PARTS));
if (unknown) throw new Error(`"${unknown}" is not one of ${Object.keys(PARTS).join(', ')}`);

/** The second run fills the cache, and the bundles for a pipe and for a terminal are cached apart. */
async function fillBytecodeCache(top: Repo): Promise<void> {
  for (let run = 0; run < 2; run++) {
    top.run('git-replant', ['--version']);
    await new Terminal(top, ['--version'], { program: ['git-replant'] }).exit();
  }
}

const { home, env } = makeHome();
try {
  const tarball = npm(PROJECT, 'pack', `--pack-destination=${home}`);
  npm(home, 'install', '--global', `--prefix=${join(home, 'installed')}`, join(home, tarball));
  // The tests switch fsync off. A user does not.
  writeFileSync(
    join(home, '.gitconfig'),
    '[user]\nname = Dev\nemail = dev@example.com\n[gc]\nauto = 0\n[maintenance]\nauto = false\n',
  );
  const top = new Repo(home, { ...env, PATH: join(home, 'installed', 'bin') + delimiter + process.env.PATH });
  await fillBytecodeCache(top);
  console.log(`${top.git('version')}, Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0]?.model}`);
  for (const name of positionals.length ? positionals : Object.keys(PARTS)) {
    console.log(`\n${name}`);
    const races = await required(PARTS[name], name)(top, Number(values.runs));
    if (races && values.chart) writeFileSync(join(PROJECT, 'docs', 'benchmark.svg'), chart(races));
  }
} finally {
  rmSync(home, { recursive: true, force: true });
}
