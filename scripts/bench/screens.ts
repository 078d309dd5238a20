/** How soon the screens answer, in a real pseudo-terminal. Each time includes the emulator's reading of the frame. */
import { build } from 'esbuild';
import { join } from 'node:path';
import { PROJECT, type Repo } from '#test-support/repo';
import { Terminal, type TerminalOptions } from '#test-support/terminal';
import { withoutDevtools } from '../build/commonjs-patches.ts';
import { median } from './race.ts';
import { SHAPES, lastTopic, workload } from './workloads.ts';

export const WINDOW = { columns: 120, rows: 40, program: ['git-replant'] };
const KEYS_TIMED = 40;

export function report(name: string, times: number[]): void {
  const slowest = times.length > 1 ? `, slowest ${Math.max(...times).toFixed(0)} ms` : '';
  console.log(`  ${name.padEnd(52)}${median(times).toFixed(0).padStart(6)} ms${slowest}`);
}

export async function timed(work: () => unknown): Promise<number> {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

async function firstFrame(
  name: string,
  repo: Repo,
  window: TerminalOptions,
  wanted: string,
  runs: number,
): Promise<void> {
  const times = [];
  for (let run = 0; run < runs; run++) {
    const started = performance.now();
    const terminal = new Terminal(repo, [], window);
    await terminal.see(wanted);
    times.push(performance.now() - started);
    await terminal.close();
  }
  report(name, times);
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

export async function screens(top: Repo, runs: number): Promise<void> {
  await firstFrame(
    'first frame of an empty bundled ink app',
    top,
    { ...WINDOW, program: await emptyApp(top) },
    'ready',
    runs,
  );
  await firstFrame('first frame, everyday', workload(top, 'repo', SHAPES.everyday), WINDOW, 't/000', runs);
  await firstFrame('first frame, forest', workload(top, 'repo', SHAPES.forest), WINDOW, 't/000', runs);
  const repo = workload(top, 'repo', { ...SHAPES.long, branches: 500, commits: 10 });
  repo.on(lastTopic(repo));
  await firstFrame('first frame, 500 branches and 5,000 commits', repo, WINDOW, 't/499', runs);
  const terminal = new Terminal(repo, [], WINDOW);
  await terminal.see(/▸.*t\/499/);
  await keys('a key among the branches, during the forecast', terminal);
  await terminal.press('enter', '[Onto]');
  await terminal.press('enter', '[Range]');
  await keys('a key in the graph', terminal);
  await terminal.press('enter', '[Plan]');
  await keys('a key in the plan, during the forecast', terminal);
  await terminal.see('5000 clean');
  await keys('two keys: move a commit in the plan, then the cursor', terminal, 'J j');
  await terminal.close();
}
