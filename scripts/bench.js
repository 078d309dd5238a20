/** npm run bench -- [--runs <n>] [--chart] [replays | growth | stacks | sparse | screens | conflicts]... */
import { rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { delimiter, join } from 'node:path';
import { parseArgs } from 'node:util';
import { makeHome, PROJECT, Repo } from '../test/support/repo.ts';
import { chart } from './bench/chart.js';
import { growth, replays, sparse, stacks } from './bench/commands.js';
import { conflicts, screens } from './bench/screens.js';
import { npm } from './npm.js';

const PARTS = { replays, growth, stacks, sparse, screens, conflicts };
const options = { runs: { type: 'string', default: '9' }, chart: { type: 'boolean' } };
const { values, positionals } = parseArgs({ allowPositionals: true, options });
const unknown = positionals.find((name) => !(name in PARTS));
if (unknown) throw new Error(`"${unknown}" is not one of ${Object.keys(PARTS).join(', ')}`);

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
  console.log(`${top.git('version')}, Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0].model}`);
  for (const name of positionals.length ? positionals : Object.keys(PARTS)) {
    console.log(`\n${name}`);
    const races = await PARTS[name](top, Number(values.runs));
    if (name === 'replays' && values.chart) writeFileSync(join(PROJECT, 'docs', 'benchmark.svg'), chart(races));
  }
} finally {
  rmSync(home, { recursive: true, force: true });
}
