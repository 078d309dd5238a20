import { rmSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { differencesUnder, rawCommit } from '../support/differences.ts';
import { gitVersion, makeRepo } from '../support/repo.ts';
import { clash, stack, text } from '../support/scenes.ts';

const env = { GIT_COMMITTER_DATE: '1700000000 +0000', GIT_AUTHOR_DATE: '1700000000 +0000' };

/** The usual stack, and beside it a branch for each thing that can set the two programs apart. */
function history(repo) {
  stack(repo).config({ 'user.name': 'Dév' });
  repo.on('edit', 'main~').commit('edit', { f: text({ 20: 'mine' }) });
  repo.on('clash', 'main~').commit('clash', { f: text({ 2: 'mine' }) });
  repo.on('same', 'main~').commit('same', { f: text({ 2: 'upstream' }) });
  repo.commit('began empty', {}).commit('nested', { 'd/one': '1\n' });
  repo.on('binary', 'main').commit('attributes', { '.gitattributes': 'f -merge\n' });
  repo.on('merged', 'b').git('merge', '-q', '--no-edit', 'c');
  repo.on('texts', 'main~');
  const texts = [
    { author: 'Ren\udce9', headers: 'encoding ISO-8859-1\nchange-id z\n two\n', message: 'caf\udce9 \udc80\n' },
    { headers: 'encoding EUC-JP\n', message: '\udcc6\udcfc\udccb\udcdc \udca1\udcc1\n' },
    { headers: 'encoding EUC-JP\n', message: 'not valid \udce9\n' },
    { headers: 'encoding unheard-of\n', message: 'caf\udce9\n' },
    { headers: 'encoding UTF-8\n', message: 'café\n' },
    { author: 'Ren\udce9', message: 'no header \udce9, and no character \ufffe\n' },
    { author: 'René', message: '日本 a\\b~\n' },
    { message: '\n \n  after blank lines  \n\n\n# no newline' },
    { message: 'a subject\non two lines \n\nbody\n' },
    { message: 'Revert "once"\n' },
    { message: 'Revert "Revert "twice""\n' },
    { message: 'cut\0short\n' },
    { message: '' },
    { headers: 'gpgsig stale\n signature\n', message: 'signed\n' },
  ];
  for (const parts of texts) rawCommit(repo, parts);
  return repo.on('b').did(`git tag light main; git tag -am release annotated main; git tag -am release of-b b
    git branch twin main; git tag twin main; git branch twin-tip b; git tag twin-tip b; git update-ref refs/remotes/origin/main main
    git symbolic-ref refs/remotes/origin/HEAD refs/remotes/origin/main; git repack -adq; git pack-refs --all`);
}

const BARE = 'git config core.bare true; git config core.logAllRefUpdates true; rm -r *';
const encoding = (name) => `git config i18n.commitEncoding ${name}`;

/** `before` is a shell line that prepares the repository, and `code` is what git exits with, if not 0. */
const ALIKE = [
  { line: '--onto main main..b', before: BARE },
  { line: '--onto=main~1 main..b' },
  { line: '--onto main --contained main..b' },
  { line: '--onto main --contained --ref-action=print main..HEAD', before: 'git switch -q --detach' },
  { line: '--onto main --ref-action=print ^main b c' },
  { line: '--onto main --ref-action=print --contained --branches=[abc] --not main' },
  { line: '--onto main --ref refs/heads/new main..b' },
  { line: '--onto main --ref=refs/heads/new --ref-action=print main..b~1' },
  { line: '--onto main --ref=refs/tags/annotated main..b' },
  { line: '--onto main --ref=refs/remotes/origin/HEAD main..b' },
  { line: '--onto main --ref=short main..b', code: 128 },
  { line: '--onto main --ref=refs/heads/new ^main b c', code: 128 },
  { line: '--onto main --linearize main..merged' },
  { line: '--onto main --linearize --contained main..b', code: 128 },
  { line: '--onto main --linearize ^main b c', code: 128 },
  { line: '--onto main b', code: 1 },
  { line: '--onto main~ b' },
  { line: '--onto main b..b' },
  { line: '--onto main main..HEAD' },
  { line: '--onto main main..b~1' },
  { line: '--onto main main..of-b' },
  { line: '--onto main main..twin-tip' },
  { line: '--onto annotated a..b' },
  { line: '--onto main main..same' },
  { line: '--onto main main..clash', code: 1 },
  { line: '--onto main --reverse main..b' },
  { line: '--onto main -i --grep B2 main..b' },
  { line: '--onto main --cherry-pick --right-only main...same' },
  { line: '--onto main --oneline main..b' },
  { line: '--onto main -1 b' },
  { line: '--onto main -n 2 b' },
  { line: '--onto main -- main..b' },
  { line: '--onto main main..b -- b2.txt' },
  { line: '--onto main main..b -- b2.txt', before: BARE, code: 128 },
  { line: '--onto main main..b -- -- b2.txt', before: BARE },
  { line: '--advance main main..b b1.txt' },
  { line: '--advance main main..b b*.txt', before: BARE },
  { line: '--advance main main..same -- one', before: 'git switch -q same', directory: 'd' },
  { line: '--advance main a..b' },
  { line: '--advance main --ref-action=print a..b' },
  { line: '--advance main --ref refs/heads/c a..b' },
  { line: '--advance main b..b' },
  { line: '--advance HEAD a..c' },
  { line: '--advance HEAD a..c', before: 'git switch -q --detach' },
  { line: '--advance light a..b' },
  { line: '--advance origin a..b' },
  { line: '--advance annotated a..b', code: 128 },
  { line: '--advance annotated b..b', code: 128 },
  { line: '--advance annotated --ref-action=print a..b' },
  { line: '--advance annotated --ref=refs/heads/new a..b' },
  { line: '--advance twin a..b', code: 128 },
  { line: '--advance heads/twin a..b' },
  { line: '--advance main~1 a..b', code: 128 },
  { line: '--advance main ^main b c', code: 128 },
  { line: '--advance main --contained a..b', code: 128 },
  { line: '--revert b a..b' },
  { line: '--revert b --ref-action=print main..b' },
  { line: '--revert of-b a..b', code: 128 },
  { line: '--revert main --onto main a..b', code: 128 },
  { line: '--onto main main..texts' },
  { line: '--onto main main..texts', before: encoding('ISO-8859-1') },
  { line: '--onto main main..texts', before: encoding('EUC-JP') },
  { line: '--onto main main..texts', before: encoding('Shift_JIS') },
  { line: '--onto main main..texts', before: encoding('unheard-of') },
  { line: '--revert texts main..texts' },
  { line: '--revert texts main..texts', before: encoding('latin1') },
  { line: '--onto binary main..edit' },
  { line: '--onto binary main..edit', before: BARE },
  { line: '--onto main main..edit', before: 'git switch -q binary', code: 1 },
  { line: '--onto main main..edit', before: `${BARE}; git config attr.tree binary`, code: 1 },
  { line: '--onto main', code: 128 },
  { line: '--onto nowhere main..b', code: 128 },
  { line: '--onto main main..nowhere', code: 128 },
  { line: '--onto main --ref-action=other main..b', code: 128 },
  { line: '--onto main --nonsense main..b', code: 128 },
  { line: 'main..b', code: 129 },
];

/** `named` is how the manual's list of differences starts its entry. */
const UNLIKE = [
  { line: '--onto main main..merged', code: 128, named: 'A merge in the range' },
  { line: '--onto main --stdin', input: 'main..b\n', named: '`--stdin`' },
];

/** --linearize, the last of these flags, came with git 2.56. */
describe.skipIf(gitVersion < 56)('compared with git replay', () => {
  let home;
  let original;
  beforeAll(() => {
    ({ home, repo: original } = makeRepo());
    history(original);
  });
  afterAll(() => rmSync(home, { recursive: true, force: true }));

  function outcome(command, { line, before = ':', directory = '.', input }) {
    const repo = original.copy('copy').did(before);
    const { code, stdout } = repo
      .at(directory)
      .run('git', [...command, ...line.split(' ')], { code: null, env, input });
    const refs = repo.sh("git for-each-ref; git rev-parse HEAD; git log -g --all --format='%gD %gs'");
    return { code, stdout: code === 129 ? 'usage' : stdout, refs };
  }

  const titled = (rows) => rows.map((row) => [row.before ? `${row.line}, after ${row.before}` : row.line, row]);

  test.each(titled(ALIKE))('%s', (_title, row) => {
    const byGit = outcome(['replay'], row);
    expect(byGit.code).toBe(row.code ?? 0);
    expect(outcome(['replant', 'replay'], row)).toEqual(byGit);
  });

  test.each(titled(UNLIKE))('%s differs, as the manual says', (_title, row) => {
    const byGit = outcome(['replay'], row);
    expect(byGit.code).toBe(row.code ?? 0);
    expect(outcome(['replant', 'replay'], row).code).not.toBe(byGit.code);
    expect(differencesUnder('From git replay')).toContain(`| ${row.named}`);
  });
});

test('a filter warns of lost changes, and an order only that it is ignored', () => {
  const repo = stack();
  const warningOf = (word) => repo.replant('replay', '--ref-action=print', '--onto', 'main', word, 'a..b').stderr;
  expect(warningOf('--grep=b2')).toBe('warning: if "--grep=b2" leaves commits out, the result lacks their changes\n');
  expect(warningOf('--date-order')).toBe('warning: --date-order is ignored, because the order of a replay is fixed\n');
});

test('an annotated tag is replaced only by --ref, with a warning that brings it back', () => {
  const repo = stack().did('git tag -am release v1 main');
  const tag = repo.rev('v1');
  expect(repo.refusal('replay', '--advance', 'v1', 'a..b')).toContain('refs/tags/v1 is an annotated tag');
  expect(repo.rev('v1')).toBe(tag);
  const { stderr } = repo.replant('replay', '--onto', 'main', '--ref=refs/tags/v1', 'a..b');
  expect(repo.log('main..v1')).toEqual(['b1', 'b2']);
  repo.sh(/git update-ref .*/.exec(stderr)[0]);
  expect(repo.rev('v1')).toBe(tag);
});

test('replay follows replay.refAction, and touches no worktree', () => {
  const repo = stack().config({ 'replay.refAction': 'print' });
  const old = repo.rev('b');
  const file = repo.read('f');
  const [, next] = new RegExp(`^update refs/heads/b (\\w+) ${old}\n$`).exec(
    repo.replant('replay', '--onto', 'main', 'main..b', { env }).stdout,
  );
  expect(repo.replant('replay', '--onto', 'main', '--ref-action=update', 'main..b', { env }).stdout).toBe('');
  expect(repo.rev('b')).toBe(next);
  expect(repo.read('f')).toBe(file);
});

test('on a conflict, replay names the commit and the path, and changes nothing', () => {
  expect(clash().refusal('replay', '--onto', 'main', 'main..topic', { code: 1 })).toMatch(/"change" conflicts in f/);
});
