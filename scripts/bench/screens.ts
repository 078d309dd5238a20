/** How soon the screens answer, in a real pseudo-terminal. Each time includes the emulator's reading of the frame. */
import { build } from 'esbuild';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { PROJECT, type Repo } from '#test-support/repo';
import { Terminal, type TerminalOptions, type Wanted } from '#test-support/terminal';
import { required } from '../../src/model/errors.ts';
import { withoutDevtools } from '../build/commonjs-patches.ts';
import { median } from './race.ts';
import { SHAPES, lastTopic, workload, type Shape } from './workloads.ts';

export const WINDOW = { columns: 120, rows: 40, program: ['git-replant'] };
const KEYS_TIMED = 40;
/** Much faster than a held key repeats, so that a key meets each long task near its start. */
const REPEAT_MILLISECONDS = 5;
const KEYS_BETWEEN_RESTS = 10;
const REST_MILLISECONDS = 100;
const BRANCH_AT_CURSOR = /▸.*t\/\d+/;

export function report(name: string, times: number[]): void {
  const slowest = times.length > 1 ? `, slowest ${Math.max(...times).toFixed(0)} ms` : '';
  console.log(`  ${name.padEnd(52)}${median(times).toFixed(0).padStart(6)} ms${slowest}`);
}

export async function timed(work: () => unknown): Promise<number> {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

/** A key counts as answered once the pointer stands on another row. */
export async function keys(name: string, terminal: Terminal, key = 'j'): Promise<void> {
  const pointed = (text: string) => /▸.{40}/.exec(text)?.[0];
  const times = [];
  for (let n = 0; n < KEYS_TIMED; n++) {
    const before = pointed(terminal.text);
    times.push(
      await timed(() => terminal.press(key, { test: (text) => ![before, undefined].includes(pointed(text)) })),
    );
  }
  report(name, times);
}

async function emptyApp(top: Repo): Promise<string[]> {
  const outfile = join(top.path, 'empty.mjs');
  await build({
    stdin: {
      contents:
        "import { render, Text } from 'ink'; import React from 'react'; render(React.createElement(Text, null, 'ready'));",
      resolveDir: PROJECT,
    },
    banner: { js: "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);" },
    define: { 'process.env.NODE_ENV': '"production"' },
    plugins: [withoutDevtools],
    bundle: true,
    minify: true,
    format: 'esm',
    platform: 'node',
    outfile,
  });
  return [process.execPath, outfile];
}

/** The time from the start of the program until the screen has shown each of these. */
async function frameTimes(repo: Repo, window: TerminalOptions, frames: Wanted[]): Promise<number[]> {
  const started = performance.now();
  const terminal = new Terminal(repo, [], window);
  const times = [];
  for (const frame of frames) {
    await terminal.see(frame);
    times.push(performance.now() - started);
  }
  await terminal.close();
  return times;
}

/** Home and the empty app take turns, so that a change in the machine's load meets both. */
async function opening(name: string, repo: Repo, emptyProgram: string[], runs: number): Promise<void> {
  const empty = [];
  const first = [];
  const filled = [];
  for (let run = 0; run < runs; run++) {
    empty.push(...(await frameTimes(repo, { ...WINDOW, program: emptyProgram }, ['ready'])));
    const [header = NaN, stacks = NaN] = await frameTimes(repo, WINDOW, ['Home', BRANCH_AT_CURSOR]);
    first.push(header);
    filled.push(stacks);
  }
  console.log(name);
  report('an empty bundled ink app', empty);
  report(`the first frame, ${(median(first) / median(empty)).toFixed(2)}x the empty app's`, first);
  report('the frame with the stacks', filled);
}

/** Each key changes the row at the pointer, and is answered once that shows. They are pressed in turn until `isEnough`. */
async function keysUntil(
  name: string,
  terminal: Terminal,
  cycle: string[],
  isEnough: (pressed: number) => boolean,
): Promise<void> {
  // A frame can arrive in several parts, and in between it has no pointer, or two.
  const isWhole = () => !terminal.emulator.modes.synchronizedOutputMode;
  await terminal.see({ test: isWhole });
  const times = [];
  while (!isEnough(times.length)) {
    const before = pointedRows(terminal.text);
    const isAnswered = (text: string) => isWhole() && pointedRows(text) !== before;
    const key = required(cycle[times.length % cycle.length], 'a key');
    times.push(await timed(() => terminal.press(key, { test: isAnswered })));
    // Without a rest now and then, the screen would never load and colour a diff.
    await sleep(times.length % KEYS_BETWEEN_RESTS === 0 ? REST_MILLISECONDS : REPEAT_MILLISECONDS);
    await terminal.see({ test: isWhole });
  }
  if (times.length === 0) throw new Error(`${name}: no key was timed`);
  report(`${name} (${times.length} keys)`, times);
}

/** Each pointer's place and the start of its row, short of the marks that a forecast fills in. */
function pointedRows(screen: string): string {
  const pointers = screen.split('\n').map((row) => row.match(/▸.{16}/g)?.join() ?? '');
  return pointers.join('\n');
}

async function keysInTallStack(repo: Repo): Promise<void> {
  const terminal = new Terminal(repo, [], WINDOW);
  const shows = (text: string) => () => terminal.text.includes(text);
  const enough = (pressed: number) => pressed === KEYS_TIMED;
  const wander = ['j', 'j', 'k'];
  try {
    await terminal.see(BRANCH_AT_CURSOR);
    await keysUntil('Home, during the forecast', terminal, wander, shows('has moved on'));
    await keysUntil('Home', terminal, ['j'], enough);
    await terminal.press('tab', /\[t\/\d+ 10 commits/);
    await keysUntil("Home's commits", terminal, ['j', 'k'], enough);
    await terminal.press('tab enter', '[Onto]');
    await terminal.press('enter', '[Range]');
    await keysUntil('the range', terminal, ['j'], enough);
    await terminal.press('enter', '[Plan]');
    await keysUntil('the plan, during the forecast', terminal, wander, shows('5000 clean'));
    await terminal.press('g j', /▸.*step 9 of branch 499/);
    await keysUntil('the plan, moving a commit', terminal, ['J', 'J', 'K', 'K'], enough);
    await keysUntil('the plan, dropping a commit', terminal, ['d', 'u'], enough);
  } finally {
    await terminal.close();
  }
}

export async function screens(top: Repo, runs: number): Promise<void> {
  const empty = await emptyApp(top);
  const onLastTopic = (shape: Shape): Repo => {
    const repo = workload(top, 'repo', shape);
    return repo.on(lastTopic(repo));
  };
  const everyday = onLastTopic(SHAPES.everyday);
  // Only a run that ends by itself stores its bytecode.
  const firstUse = new Terminal(everyday, [], WINDOW);
  await firstUse.see('has moved on');
  await firstUse.press('q');
  await firstUse.exit();
  await opening('everyday', everyday, empty, runs);
  await opening('forest', onLastTopic(SHAPES.forest), empty, runs);
  const tall = onLastTopic({ ...SHAPES.long, branches: 500, commits: 10 });
  await opening('one stack of 500 branches and 5,000 commits', tall, empty, runs);
  await keysInTallStack(tall);
}
