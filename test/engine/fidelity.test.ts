/** What git rebase preserves, and the kinds of repository that git supports. */
import { statSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { gitVersion, hasProgram } from '../support/repo.ts';
import { clash, fork, newRepo, stack, text } from '../support/scenes.ts';

test('the author, the message and extra headers survive a stop, byte for byte', () => {
  const repo = clash();
  const author = 'author Ren\udce9 <r@example.com> 1500000000 +0530';
  const headersAndMessage = 'encoding ISO-8859-1\nchange-id zz\n two\n\n#12 caf\udce9  \n\n\nno newline';
  const input = `tree ${repo.rev('topic~^{tree}')}\nparent ${repo.rev('main~')}\n${author}\ncommitter X <x@example.com> 1 +0000\n${headersAndMessage}`;
  repo.git('reset', '-q', '--hard', repo.git('hash-object', '-t', 'commit', '-w', '--stdin', { input }));
  repo.sh('! git replant --onto main; git replant resolve f --take commit; git replant --continue');
  expect(repo.show('topic').replace(/^tree.*\nparent.*\n|committer Dev.*\n/g, '')).toBe(
    `${author}\n${headersAndMessage}`,
  );
});

test.skipIf(!hasProgram('ssh-keygen'))('SSH signatures verify, and their loss draws a warning', () => {
  const repo = stack();
  repo.sh('ssh-keygen -q -t ed25519 -N "" -f ~/key; echo "dev@example.com $(cat ~/key.pub)" > ~/signers');
  repo.config({
    'gpg.format': 'ssh',
    'user.signingKey': '~/key',
    'gpg.ssh.allowedSignersFile': `${repo.env.HOME}/signers`,
  });
  repo.replant('--onto', 'main', '-S');
  expect(repo.git('log', '--format=%G?', 'main..b')).toBe('G\nG\nG');
  repo.on('main').commit('up2').on('b').config({ 'commit.gpgSign': true, 'user.signingKey': '~/none' });
  expect(repo.refusal('--onto', 'main')).toContain('could not sign');
  expect(repo.replant('--onto', 'main', '--no-gpg-sign').stderr).toContain('4 signed commits became unsigned');
});

test.skipIf(!hasProgram('gpg'))('OpenPGP signatures verify, in SHA-256 too', () => {
  const repo = stack(newRepo('--object-format=sha256')).config({ 'commit.gpgSign': true });
  onTestFinished(() => void repo.sh('gpgconf --kill gpg-agent'));
  repo.sh('gpg -q --batch --passphrase "" --quick-generate-key "Dev <dev@example.com>" ed25519 sign');
  repo.replant('--onto', 'main');
  expect(repo.git('log', '--format=%G?', 'main..b')).toBe('G\nG\nG');
  expect(repo.git('fsck', '--strict', '--no-dangling')).toBe('');
});

test('an X.509 signer is called as git calls it', () => {
  const repo = stack();
  const program = repo.script(
    '../signer',
    'echo "$@" >> ~/calls; cat >/dev/null; printf "\\n[GNUPG:] SIG_CREATED D\\n" >&2; echo "-----BEGIN SIGNED MESSAGE-----"',
  );
  repo.config({ 'gpg.format': 'x509', 'gpg.x509.program': program, 'user.signingKey': 'id' });
  repo.git('commit-tree', '-S', '-m', 'by git', 'HEAD^{tree}');
  repo.replant('--onto', 'main', '-S');
  expect(new Set(repo.read('../calls').trim().split('\n')).size).toBe(1);
  expect(repo.show('b')).toContain('gpgsig -----BEGIN SIGNED MESSAGE-----');
});

test('hooks run from core.hooksPath, and notes follow', () => {
  const repo = stack().config({ 'core.hooksPath': '../hooks', 'notes.rewriteRef': 'refs/notes/*' });
  repo.git('notes', 'add', '-m', 'reviewed', 'a');
  const old = repo.rev('a');
  repo.script('../hooks/pre-rebase', 'echo "no to $1" >&2; exit 1');
  repo.script('../hooks/post-rewrite', '(echo "$1"; cat) > ~/rewritten');
  expect(repo.refusal('--onto', 'main')).toContain('no to main');
  repo.script('../hooks/reference-transaction', '! grep -q refs/heads/c');
  expect(repo.refusal('--onto', 'main', '--no-verify')).toContain('hook');
  repo.script('../hooks/reference-transaction', 'sed "s/^/$1 /" >> ~/refs');
  repo.replant('--onto', 'main', '--no-verify');
  expect(repo.read('../rewritten').split('\n').slice(0, 2)).toEqual(['rebase', `${old} ${repo.rev('a')}`]);
  expect(repo.read('../refs')).toContain(`committed ${old} ${repo.rev('a')} refs/heads/a`);
  expect(repo.git('notes', 'show', 'a')).toBe('reviewed');
});

test.skipIf(gitVersion < 45)('with reftable, a stop can be continued and undone across git gc', () => {
  const repo = clash(newRepo('--ref-format=reftable'));
  const before = repo.state();
  repo.replant('--onto', 'main', { code: 1 });
  expect(repo.rev('CHERRY_PICK_HEAD')).toBe(repo.rev('topic~'));
  repo.sh('git gc -q --prune=now; git replant resolve f --take both; git replant --continue; git gc -q --prune=now');
  expect(repo.contains('topic', 'main')).toBe(true);
  expect(repo.head()).toBe('topic');
  repo.replant('undo');
  expect(repo.state()).toBe(before);
});

test('a stop works with alternates, --git-dir, -c and -C, and from a subdirectory', () => {
  const repo = fork({ 'd/f': text() }, { 'd/f': text({ 15: 'up' }) }, { 'd/f': text({ 15: 'mine' }) });
  repo.git('clone', '-q', '--shared', '.', '../borrower');
  const borrower = repo.at('../borrower');
  borrower.at('d').git('-c', 'merge.conflictStyle=diff3', 'replant', '--onto', 'origin/main', { code: 1 });
  expect(borrower.read('d/f')).toContain('|||||||');
  repo.replant('-C', '../borrower/d', 'resolve', 'f', '--take', 'commit');
  repo
    .at('..')
    .git('-c', 'user.name=Other', '--git-dir=borrower/.git', '--work-tree=borrower', 'replant', '--continue');
  expect(borrower.git('log', '-1', '--format=%cn %s', 'topic')).toBe('Other change');
  expect(borrower.status()).toEqual([]);
});

test('replace refs are honoured, as git rebase honours them', () => {
  const repo = stack();
  repo.git('replace', '--graft', 'b', 'a');
  const twin = repo.copy('twin');
  repo.replant('--onto', 'main', 'b');
  twin.git('rebase', '-q', 'main');
  expect(repo.git('log', '--format=%T %s', 'b')).toBe(twin.git('log', '--format=%T %s', 'b'));
});

test('a shallow clone works above its boundary, and is refused at it', () => {
  const repo = stack();
  const shallow = repo.clone('shallow', '--depth=1', '--no-single-branch');
  expect(shallow.refusal('--onto', 'origin/main')).toMatch(/shallow[^]*--deepen/);
  shallow.git('fetch', '-q', '--depth=4');
  shallow.replant('--onto', 'origin/main');
  expect(shallow.log('origin/main..b')).toEqual(['a1', 'b1', 'b2']);
});

test("core.sharedRepository opens git-replant's files to the group", () => {
  const repo = stack(newRepo('--shared=group'));
  repo.sh('umask 077; git replant --onto main');
  for (const path of ['replant', 'replant/log', 'replant/log/000001.json'])
    expect(statSync(`${repo.path}/.git/${path}`).mode & 0o060).toBe(0o060);
});

test.each(['-dash', 'it\'s "a" $(touch pwned) *', 'new\nline', 'caf\udce9', ':(glob)x', 'esc\x1b[31m'])(
  'the path %j is safe in the output and in the commands of choices',
  (name) => {
    const files = (line) => ({
      [name]: text({ 15: line }),
      [`${name}.gone`]: line === 'up' ? null : text({ 3: line }, { name: 'other' }),
    });
    const repo = fork(files('base'), files('up'), files('mine'));
    expect(repo.replant('--onto', 'main', { code: 1 }).stdout).not.toMatch(/[\udc80-\udcff]|\p{Cc}(?<!\n)/u);
    for (const { choices } of repo.json('status').conflicts) {
      const { command } = choices.find(({ id }) => id === 'commit' || id === 'keep');
      expect(command).not.toContain('\n');
      repo.run('sh', ['-c', command]);
    }
    repo.replant('--continue');
    expect(repo.read(name)).toBe(text({ 15: 'mine' }));
    expect(repo.has(`${name}.gone`)).toBe(true);
    expect(repo.has('pwned')).toBe(false);
    expect(repo.status()).toEqual([]);
  },
);

test.each(['-dash', 'status', "it's$(x)", 'caf\udce9'])(
  'the branch name %j is safe in the command that sync suggests',
  (name) => {
    const repo = clash();
    repo.git('update-ref', '--stdin', '-z', { input: `create refs/heads/${name}\0${repo.rev('topic')}\0` });
    repo.on('main').git('branch', '-qD', 'topic');
    const [{ command }] = repo.json('sync', '--no-fetch', { code: 1 }).leftAside;
    repo.run('sh', ['-c', command], { code: 1 });
    repo.sh('git replant resolve f --take both; git replant --continue');
    expect(repo.contains(repo.branches()[name], 'main')).toBe(true);
  },
);
