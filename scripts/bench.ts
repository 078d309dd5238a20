/** npm run bench -- [--runs <n>] [--chart] [--real <repository>]... [<part>...] */
import { rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { makeHome, PROJECT, Repo } from '#test-support/repo';
import { chart } from './bench/chart.ts';
import { edits, growth, real, replays, sparse, stacks } from './bench/commands.ts';
import { conflicts } from './bench/conflicts.ts';
import type { Race } from './bench/race.ts';
import { scale } from './bench/scale.ts';
import { screens } from './bench/screens.ts';
import { npm } from './npm.ts';
import { required } from '../src/model/errors.ts';

type Part = (top: Repo, runs: number, realRepositories: string[]) => Race[] | void | Promise<void>;

const PARTS: Record<string, Part> = { replays, real, edits, growth, stacks, scale, sparse, screens, conflicts };
const options = {
  runs: { type: 'string', default: '9' },
  chart: { type: 'boolean' },
  real: { type: 'string', multiple: true },
} as const;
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
  const realRepositories = (values.real ?? []).map((path) => resolve(process.env.INIT_CWD ?? '', path));
  const charted: Race[] = [];
  console.log(`${top.git('version')}, Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0]?.model}`);
  for (const name of positionals.length ? positionals : Object.keys(PARTS)) {
    console.log(`\n${name}`);
    charted.push(...((await required(PARTS[name], name)(top, Number(values.runs), realRepositories)) ?? []));
  }
  if (values.chart) writeFileSync(join(PROJECT, 'docs', 'benchmark.svg'), chart(charted));
} finally {
  rmSync(home, { recursive: true, force: true });
}
