import { expect, test } from 'vitest';
import { perform, propose } from '../../src/app/commands/replay.ts';
import { editMessage } from '../../src/app/editor.ts';
import { rawCommit } from '../support/differences.ts';
import { inSession, newRepo, text } from '../support/scenes.ts';

const LATIN_1 = { author: 'Ren\udce9', headers: 'encoding ISO-8859-1\n', message: 'caf\udce9\n' };
const UTF_8 = { author: 'René', headers: '', message: 'café\n' };
const NIHON_IN_EUC_JP = '\udcc6\udcfc\udccb\udcdc';

/** main has moved on, and topic has one commit made of these parts. */
function behind(parts, settings = {}) {
  const repo = newRepo().commit('base', { f: text() });
  repo.commit('up', { f: text({ 2: 'upstream' }) }).on('topic', 'main~');
  return rawCommit(repo, { files: { new: '1\n' }, ...parts }).config(settings);
}

function partsOf(repo, revision = 'topic') {
  const [, author, committer, headers, message] = /^author (.*) <.*\ncommitter (.*) <.*\n((?:.+\n)*)\n([^]*)/m.exec(
    repo.show(revision),
  );
  return { author, committer, headers, message };
}

test.each([
  { when: 'the committer is ASCII', old: LATIN_1, expected: LATIN_1 },
  { when: 'the committer needs UTF-8', old: LATIN_1, committer: 'Dév', expected: UTF_8 },
  { when: 'Latin-1 is configured', old: UTF_8, encoding: 'ISO-8859-1', expected: LATIN_1 },
  {
    when: 'only git knows the old encoding',
    old: { author: 'Ren\udc82', headers: 'encoding CP850\n', message: 'caf\udc82\n' },
    committer: 'Dév',
    expected: UTF_8,
  },
  {
    when: 'EUC-JP is configured',
    old: { author: '日本', message: '\n日本  \n\n\n' },
    encoding: 'EUC-JP',
    expected: { author: NIHON_IN_EUC_JP, headers: 'encoding EUC-JP\n', message: `\n${NIHON_IN_EUC_JP}  \n\n\n` },
  },
  { when: 'the configured encoding lacks a character', old: { ...UTF_8, message: '日本\n' }, encoding: 'latin1' },
  { when: 'the configured encoding is unknown', old: UTF_8, encoding: 'unheard-of' },
  { when: 'the old encoding is unknown', old: { ...LATIN_1, headers: 'encoding unheard-of\n' }, committer: 'Dév' },
  { when: 'the bytes do not fit their header', old: { ...LATIN_1, headers: 'encoding EUC-JP\n' }, encoding: 'UTF-8' },
  { when: 'the bytes are not UTF-8', old: { ...LATIN_1, headers: '' }, committer: 'Dév' },
])('a pick keeps its text when $when', async ({ old, committer = 'Dev', encoding, expected = old }) => {
  const repo = behind(old, { 'user.name': committer, ...(encoding && { 'i18n.commitEncoding': encoding }) });
  await inSession(repo, async (session) =>
    perform(session, await propose(session, { mode: 'onto', target: 'main', range: ['topic'] }), {}),
  );
  expect(repo.contains('topic', 'main')).toBe(true);
  expect(partsOf(repo)).toEqual({ ...expected, committer });
});

test.each([
  { encoding: 'UTF-8', expected: { ...UTF_8, message: 'café\n\nnaïve\n' } },
  { encoding: 'ISO-8859-1', expected: { ...LATIN_1, message: 'caf\udce9\n\nna\udcefve\n' } },
])('a squash joins messages of two encodings in $encoding', ({ encoding, expected }) => {
  const repo = behind(LATIN_1, { 'i18n.commitEncoding': encoding });
  rawCommit(repo, { message: 'squash! café\n\nnaïve\n', files: { new: '2\n' } });
  repo.replant('--onto', 'main', '--autosquash');
  expect(partsOf(repo)).toMatchObject(expected);
});

test('a squash keeps the header of a message that cannot be read', () => {
  const unreadable = { ...LATIN_1, author: 'Ann', headers: 'encoding unheard-of\n', message: 'one\n\n\udce9\n' };
  const repo = rawCommit(behind(unreadable), { message: 'squash! one\n\nmore\n', files: { new: '2\n' } });
  repo.replant('--onto', 'main', '--autosquash');
  expect(partsOf(repo)).toMatchObject({ ...unreadable, message: 'one\n\n\udce9\n\nmore\n' });
});

test('a revert is the commit that git revert makes, of a two-line subject in another encoding', () => {
  const repo = behind({ ...UTF_8, message: 'café\nau lait\n' }, { 'i18n.commitEncoding': 'ISO-8859-1' });
  const byGit = repo.copy('by-git').did('git revert --no-edit topic');
  repo.replant('--revert', 'topic', 'topic');
  expect(partsOf(repo)).toEqual(partsOf(byGit));
  expect(partsOf(repo).message).toMatch(/^Revert "caf\udce9"\n/);
});

test('a rebuilt merge and a new one are in the configured encoding', () => {
  const repo = behind(UTF_8).on('side', 'topic~').commit('side').on('topic');
  repo.git('merge', '-q', '-m', 'mélange', 'side');
  repo.config({ 'i18n.commitEncoding': 'ISO-8859-1' }).git('branch', '-qD', 'side');
  const merging = repo.copy('merging').config({ 'merge.log': true });
  repo.replant('--onto', 'main');
  expect(partsOf(repo)).toMatchObject({ headers: LATIN_1.headers, message: 'm\udce9lange\n' });
  rawCommit(merging.on('main'), { message: 'été\n', files: { summer: '1\n' } });
  merging.script('.git/hooks/commit-msg', String.raw`printf '\n\340\n' >> "$1"`);
  merging.on('topic').replant('sync', '--merge', '--no-fetch');
  expect(partsOf(merging)).toMatchObject({
    headers: LATIN_1.headers,
    message: expect.stringContaining('\udce9t\udce9\n  up\n\n\udce0\n'),
  });
});

test("git commit at a stop reads the stop's message rightly", () => {
  const repo = behind({ ...UTF_8, files: { f: text({ 2: 'mine' }) } }, { 'i18n.commitEncoding': 'ISO-8859-1' });
  repo.sh('! git replant --onto main; echo resolved > f; git commit -qa --no-edit; git replant --continue');
  expect(repo.contains('topic', 'main')).toBe(true);
  expect(partsOf(repo)).toMatchObject(LATIN_1);
});

test('-m and the commit-msg hook are in the configured encoding', () => {
  const repo = behind(UTF_8, { 'i18n.commitEncoding': 'ISO-8859-1' });
  repo.script('.git/hooks/commit-msg', String.raw`cp "$1" ~/seen; printf '\n\351\n' >> "$1"`);
  repo.sh(String.raw`git replant reword topic -m "$(printf 'th\351')"`);
  expect(repo.read('../seen')).toBe('th\udce9\n');
  expect(partsOf(repo)).toMatchObject({ ...LATIN_1, message: 'th\udce9\n\n\udce9\n' });
});

test.each([
  { file: 'in the configured encoding', message: 'café\n', shown: 'caf\udce9', saved: 'th\udce9' },
  { file: 'in UTF-8 for text that does not fit', message: '日本\n', shown: '日本', saved: 'thé' },
  { file: 'saved with a byte order mark', message: 'café\n', shown: 'caf\udce9', saved: '\ufeffthé' },
])("the editor's file is read $file", async ({ message, shown, saved }) => {
  const repo = newRepo().config({ 'i18n.commitEncoding': 'ISO-8859-1' }).write({ '../saved': saved });
  const env = { ...repo.env, GIT_EDITOR: repo.script('../editor', 'head -n 1 "$1" > ~/shown; cp ~/saved "$1"') };
  expect(await inSession(repo, (session) => editMessage(session, message), { env })).toBe('thé\n');
  expect(repo.read('../shown')).toBe(`${shown}\n`);
});

test('with commit.cleanup=strip, comments leave an edited message', async () => {
  const repo = newRepo().config({ 'commit.cleanup': 'strip', 'core.commentChar': ';' });
  const env = { ...repo.env, GIT_EDITOR: repo.script('../editor', String.raw`printf 'new\n; gone\n#12\n' > "$1"`) };
  expect(await inSession(repo, (session) => editMessage(session, 'old\n'), { env })).toBe('new\n#12\n');
});
