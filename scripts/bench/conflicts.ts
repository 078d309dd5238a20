/** Conflicts in large files and in many files. */
import type { Repo } from '#test-support/repo';
import { Terminal } from '#test-support/terminal';
import { keys, report, timed, WINDOW } from './screens.ts';
import { History, type FileText } from './workloads.ts';

export async function conflicts(top: Repo): Promise<void> {
  const large = (word: string): FileText[] => [
    [
      'large',
      Array.from({ length: 700_000 }, (_, n) => `line ${n} of a large file ${n === 9 ? word : 'here'}\n`).join(''),
    ],
  ];
  const many = (word: string): FileText[] =>
    Array.from({ length: 2000 }, (_, n) => [`many/${n}`, `file ${n}\n${word}\n`]);
  for (const [name, files] of [
    ['a 20 MB file', large],
    ['2,000 files', many],
  ] as const) {
    const history = new History();
    const base = history.commit('refs/heads/main', 0, 'base', files('base'));
    for (const branch of ['main', 'topic']) history.commit(`refs/heads/${branch}`, base, branch, files(branch));
    const repo = history.into(top, 'repo').on('topic');
    report(`${name}: to stop`, [await timed(() => repo.run('git-replant', ['--onto', 'main'], { code: 1 }))]);
    const terminal = new Terminal(repo, [], WINDOW);
    report(`${name}: to open the conflict screen`, [await timed(() => terminal.see(/too large|hunk 1\//))]);
    if (files === many) await keys(`${name}: a key`, terminal);
    report(`${name}: to take a side`, [await timed(() => terminal.press('1', /\b1 of \d+ resolved/))]);
    await terminal.close();
  }
}
