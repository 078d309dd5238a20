/** Makes every picture in screenshots/ from the running product. */
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { makeHome, PROJECT, Repo } from '#test-support/repo';
import { Terminal, type TerminalOptions, type Wanted } from '#test-support/terminal';
import { required } from '../src/model/errors.ts';
import { severalConflicts } from './screenshots/several-conflicts.ts';
import { animation, frameOf, png, type Frame } from './screenshots/picture.ts';

const { home, env } = makeHome();
const top = new Repo(home, { ...env, COLORTERM: 'truecolor' });
const folder = join(PROJECT, 'screenshots');
const WIDE = { columns: 120, rows: 24 };
const save = (name: string, terminal: Terminal, background?: 'light') =>
  writeFileSync(join(folder, `${name}.png`), png(frameOf(terminal, background)));

function demo(name: string): Repo {
  top.replant('demo', name);
  return top.at(name);
}

async function walkThrough() {
  const terminal = new Terminal(demo('wizard'), [], WIDE);
  const frames: Frame[] = [];
  const step = async (name: string, keys: string, ...wanted: Wanted[]) => {
    await terminal.press(keys, ...wanted);
    frames.push(frameOf(terminal));
    if (name) save(name, terminal);
  };
  await step('branches', '', '[Branches]', 'conflicts');
  await step('onto', 'enter', '[Onto]', 'main is');
  await step('', 'enter', '[Range]');
  await step('range', 'f', '1 left out');
  await terminal.press('f', '3 branches');
  await terminal.press('enter', '2 conflict');
  await step('plan', '/ errors enter', 'src/view.ts (content)', '@@');
  await step('', 'enter', '0 of 1 resolved', 'manual/client.md');
  await step('', '1 1', '1 of 1 resolved');
  await step('', 'c', 'src/view.ts', 'strong');
  await step('', 'a', '1 of 1 resolved');
  await step('done', 'c', 'Done', 'patch changed');
  writeFileSync(join(folder, 'walk-through.svg'), animation(frames, 2.5));
  await terminal.press('u', 'Undo: nothing changes');
  save('undo', terminal);
  await terminal.close();
}

async function single(
  name: string,
  repo: Repo,
  args: string[],
  keys: string,
  wanted: Wanted[],
  size?: TerminalOptions,
) {
  const terminal = new Terminal(repo, args, size);
  await terminal.see('? help');
  await terminal.press(keys, ...wanted);
  save(name, terminal);
  await terminal.close();
}

async function editing() {
  const repo = demo('editor');
  await single('plan-editor', repo, ['edit'], '/ retry enter f / describe enter e', [
    'fixup',
    /edit +\(docs/,
    '6 clean',
  ]);
  await single('help', repo, ['edit'], '?', ['Keys']);
  const terminal = new Terminal(repo, ['status'], { columns: 80, rows: 20 });
  await terminal.exit();
  save('status', terminal);
}

async function merging() {
  const repo = severalConflicts(top);
  await single('merge', repo, [], '] ]', ['hunk 1/2']);
  await single('merge-wide', repo, [], '] ]', ['hunk 1/2', '2 hunks'], { columns: 160, rows: 30 });
  await single('merge-lines', repo, [], '] ] n space j j space', ['the picked lines']);
  await single('merge-deleted', repo, [], '', ['lost if it is deleted']);
  const terminal = new Terminal(repo, [], { ...WIDE, env: { COLORFGBG: '0;15' } });
  await terminal.see('? help');
  await terminal.press('] ] n i down', 'typing', '2 hunks');
  save('merge-light', terminal, 'light');
  await terminal.close();
}

/** Each commit is made slow by a merge driver, so that the progress can be caught. */
async function progress() {
  top.git('init', '-q', 'slow');
  const repo = top.at('slow').config({ 'merge.slow.driver': 'sleep 0.05; cp %B %A' });
  repo.commit('base', { '.gitattributes': 'log merge=slow\n' });
  const paths = Array.from({ length: 36 }, (_, n) => `beds/${n + 1}/log`);
  const all = (text: string) => Object.fromEntries(paths.map((path) => [path, `${text} ${path}\n`]));
  repo.commit('dig', all('dug'));
  for (const [n, path] of paths.entries()) {
    if (n % 12 === 0) repo.on(required(['api', 'ui', 'docs'][n / 12], 'a branch name'), 'HEAD');
    repo.commit(`water bed ${n + 1}`, { [path]: `watered ${path}\n` });
  }
  repo.on('main').commit('weed', all('weeded')).on('docs');
  await single('replay', repo, ['--onto', 'main'], 'enter', [/ui +[4-9]\/12/, 'left'], { rows: 16 });
}

async function sparse() {
  top.git('init', '-q', 'sparse');
  const repo = top.at('sparse');
  repo.commit('start the garden planner', {
    'app/view.ts': 'view\n',
    'server/routes.ts': 'routes\n',
    'manual/setup.md': 'setup\n',
  });
  repo.commit('show errors', {
    'app/view.ts': 'view with errors\n',
    'server/routes.ts': 'routes with errors\n',
    'server/errors.ts': 'errors\n',
  });
  repo.git('sparse-checkout', 'set', 'app');
  await single('sparse-reset', repo, ['reset', 'HEAD~1'], '', [/--hard.*outside/], { rows: 20 });
  repo.git('reset', '-q', 'HEAD~1');
  await single('sparse-doctor', repo, ['doctor'], '', ['server/errors.ts'], { rows: 16 });
}

try {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  for (const scene of [walkThrough, editing, merging, progress, sparse]) await scene();
} finally {
  rmSync(home, { recursive: true, force: true });
}
