/** Installs every hook that git has, and compares the calls with the tables of docs/hooks.md. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PROJECT } from '../support/repo.ts';
import { clash, stack, text, withOrigin } from '../support/scenes.ts';

const HOOKS = `applypatch-msg pre-applypatch post-applypatch pre-commit pre-merge-commit prepare-commit-msg commit-msg
  post-commit pre-rebase post-checkout post-merge pre-push pre-receive update proc-receive post-receive post-update
  reference-transaction push-to-checkout pre-auto-gc post-rewrite sendemail-validate p4-changelist p4-prepare-changelist
  p4-post-changelist p4-pre-submit post-index-change`.split(/\s+/);
const RUN_BY_ANY_WRITE = ['reference-transaction', 'post-index-change'];

const MANUAL = readFileSync(join(PROJECT, 'docs/hooks.md'), 'utf8');
const quoted = (cell) => [...cell.matchAll(/`([^`]+)`/g)].map(([, name]) => name);

/** The rows of the first table that has this heading for its second column. */
function table(heading) {
  const rows = MANUAL.split('\n\n')
    .map((block) => block.split('\n').map((line) => line.split(/\s*\|\s*/).slice(1, 3)))
    .find(([first]) => first[1] === heading);
  return rows.slice(2).map(([subject, detail]) => ({ subject, detail }));
}

function withEveryHook(repo) {
  for (const name of HOOKS) repo.script(`.git/hooks/${name}`, `echo ${name} >> ~/calls`);
  return repo;
}

function hooksRunBy(repo, command, code = 0) {
  repo.write({ '../calls': '' }).replant(...command.split(' '), { code });
  const calls = new Set(repo.read('../calls').split('\n'));
  return [...calls].filter((name) => name && !RUN_BY_ANY_WRITE.includes(name));
}

const staged = () => stack().write({ 'b1.txt': 'changed\n' }).did('git add -u');

function after(repo, command) {
  repo.replant(...command.split(' '));
  return repo;
}

function resolved(repo, command) {
  repo.replant(...command.split(' '), { code: 1 });
  return repo.write({ f: text({ 15: 'resolved' }) }).did('git add f');
}

const CASES = [
  { row: '`--onto`', scene: stack, command: '--onto main' },
  { row: '`sync`,', scene: stack, command: 'sync' },
  { row: '`amend`', scene: staged, command: 'amend b~' },
  { row: '`absorb`', scene: staged, command: 'absorb' },
  { row: '`reword`', scene: stack, command: 'reword b~ -m new' },
  { row: '`--advance`', scene: stack, command: '--advance b main' },
  { row: '`sync --merge`', scene: stack, command: 'sync --merge' },
  { row: 'of a replay', scene: () => resolved(clash(), '--onto main'), command: '--continue' },
  { row: 'of an advance', scene: () => resolved(clash(), '--advance topic main'), command: '--continue' },
  { row: 'of a merge', scene: () => resolved(clash(), 'sync --merge --resolve topic'), command: '--continue' },
  { row: '`--abort`', scene: () => resolved(clash(), '--onto main'), command: '--abort' },
  { row: '`undo`', scene: () => after(stack(), '--onto main'), command: 'undo' },
  { row: '`down`', scene: stack, command: 'down' },
  {
    row: '`push`',
    scene: () => {
      const repo = stack();
      withOrigin(repo);
      return repo.commit('b3');
    },
    command: 'push',
  },
  { row: '`reset`', scene: stack, command: 'reset --hard main' },
];

test.each(CASES)('$command runs the hooks of the row with $row', ({ row, scene, command }) => {
  const { detail } = table('Hooks').find(({ subject }) => subject.includes(row));
  expect(hooksRunBy(withEveryHook(scene()), command)).toEqual(quoted(detail));
});

test('every row has a case, and every hook is in the manual as one that runs or one that does not', () => {
  expect(table('Hooks').filter(({ subject }) => !CASES.some(({ row }) => subject.includes(row)))).toEqual([]);
  const running = table('Hooks').flatMap(({ detail }) => quoted(detail));
  const notRunning = table('Why not').flatMap(({ subject }) => quoted(subject));
  expect([...new Set([...running, ...RUN_BY_ANY_WRITE]), ...notRunning].sort()).toEqual([...HOOKS].sort());
});

test('a dry run runs none, and --no-verify only those that cannot refuse', () => {
  const repo = withEveryHook(staged());
  for (const command of ['amend b~', 'absorb', 'reword b~ -m new', 'sync --merge'])
    expect(hooksRunBy(repo, `${command} --dry-run`), command).toEqual([]);
  expect(hooksRunBy(repo, 'absorb --no-verify')).toEqual(['post-rewrite']);
  expect(hooksRunBy(repo, 'sync --merge --no-verify')).toEqual(['post-checkout', 'post-merge']);
});
