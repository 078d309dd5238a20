import { expect, test } from 'vitest';
import { propose } from '../../src/app/commands/replay.ts';
import { describeConflicts } from '../../src/conflict/explain/describe.ts';
import { conflictsOfHalt } from '../../src/conflict/sources/from-halt.ts';
import { NO_RESOLUTIONS, withResolutions } from '../../src/model/resolution.ts';
import { CommitWriter } from '../../src/replay/commit-writer.ts';
import { forecast, replay } from '../../src/replay/replay.ts';
import { ConflictFiles } from '../../src/resolve/conflict-files.ts';
import { editsOf } from '../../src/resolve/decisions.ts';
import { resolverOf } from '../../src/resolve/resolver.ts';
import { resolutionOfEdits } from '../../src/resolve/in-memory.ts';
import { fork, inSession, text } from '../support/scenes.ts';

const named = (name) => (edits) => text(edits, { name });
const [block, second, other, tail] = ['block', 'second', 'other', 'tail'].map(named);
const indented = (lines) => lines.replace(/^(?=.)/gm, '    ');
const crlf = (lines) => lines.replaceAll('\n', '\r\n');
const conflictsAtStop = (repo) => repo.json('--onto', 'main', { code: 1 }).conflicts;
const choicesOf = ({ choices }) => choices.map(({ id }) => id);
const upstream = (repo, subject, files) => repo.on('main').commit(subject, files).on('topic');

/** main moves a block out of in/big, and topic edits its line 9. */
function movedBlock(arrivals = { 'out/other': other() + block() }) {
  return fork(
    { 'in/big': text() + block() + tail(), 'out/other': other() },
    { 'in/big': text() + tail(), ...arrivals },
    { 'in/big': text() + block({ 9: 'mine' }) + tail() },
  );
}

function twoMovedBlocks() {
  return fork(
    { big: block() + text() + second() + tail(), other: other() },
    { big: text() + tail({ 20: 'up' }), other: other() + second() + block() },
    { big: block({ 9: 'one' }) + text() + second({ 9: 'two' }) + tail({ 20: 'mine' }) },
  );
}

function followAndContinue(repo, path) {
  repo.replant('resolve', path, '--take', 'follow');
  repo.replant('--continue');
}

test('an edit follows lines that moved twice, were indented, and were then edited', () => {
  const repo = movedBlock();
  upstream(repo, 'again', { 'out/other': other(), last: `wrap:\n${indented(block())}` });
  upstream(repo, 'touch up', { last: `wrap:\n${indented(block({ 7: 'touched' }))}` });
  const [conflict] = conflictsAtStop(repo);
  expect(conflict).toMatchObject({ movedTo: 'last', cause: { subject: 'up' }, hunks: [{ movedTo: 'last' }] });
  expect(conflict.hint).toContain('moved to last');
  followAndContinue(repo, 'in/big');
  expect(repo.read('last')).toBe(`wrap:\n${indented(block({ 7: 'touched', 9: 'mine' }))}`);
  expect(repo.read('in/big')).toBe(text() + tail());
});

test('an insertion follows lines that moved within their file', () => {
  const inserted = block({ 9: 'block 9 of this text\nnew line' });
  const rest = text() + tail();
  const repo = fork({ f: block() + rest }, { f: rest + block() }, { f: inserted + rest });
  expect(conflictsAtStop(repo)[0].movedTo).toBe('f');
  followAndContinue(repo, 'f');
  expect(repo.read('f')).toBe(rest + inserted);
});

test('a file that was renamed twice and rewritten takes the edit, and the first rename is the cause', () => {
  const repo = fork({ a: text() }, { a: null, b: text() }, { a: text({ 5: 'mine' }) });
  upstream(repo, 'grow', { b: text() + block() + other() + tail() });
  upstream(repo, 'rename again', { b: null, c: text() + block() + other() + tail() });
  expect(conflictsAtStop(repo)).toMatchObject([{ kind: 'modify/delete', movedTo: 'c', cause: { subject: 'up' } }]);
  followAndContinue(repo, 'a');
  expect(repo.read('c')).toBe(text({ 5: 'mine' }) + block() + other() + tail());
  expect(repo.has('a')).toBe(false);
});

test('a file that the commit renames too gives its edit to the name that upstream chose', () => {
  const repo = fork({ a: text() }, { a: null, b: text() + block() + other() }, { a: null, mine: text({ 5: 'mine' }) });
  expect(conflictsAtStop(repo)).toMatchObject([{ kind: 'rename/delete', movedTo: 'b' }]);
  followAndContinue(repo, 'mine');
  expect(repo.read('b')).toBe(text({ 5: 'mine' }) + block() + other());
  expect(repo.has('mine')).toBe(false);
});

test('hunks follow one at a time, keeping edits by hand, earlier follows and the other hunks', () => {
  const repo = twoMovedBlocks();
  expect(conflictsAtStop(repo)[0].hunks.map(({ movedTo }) => movedTo)).toEqual(['other', 'other', undefined]);
  repo.write({ other: other({ 1: 'by hand' }) + second() + block() });
  repo.replant('resolve', 'big', '--hunk', '2', '--take', 'follow');
  expect(repo.read('other')).toBe(other({ 1: 'by hand' }) + second({ 9: 'two' }) + block());
  repo.replant('resolve', 'big', '--hunk', '2', '--take', 'follow');
  repo.replant('resolve', 'big', '--hunk', '1', '--take', 'follow');
  expect(repo.refusal('resolve', 'big', '--hunk', '3', '--take', 'follow')).toContain('no clear place');
  repo.replant('resolve', 'big', '--take', 'commit');
  repo.replant('--continue');
  expect(repo.read('other')).toBe(other({ 1: 'by hand' }) + second({ 9: 'two' }) + block({ 9: 'one' }));
  expect(repo.read('big')).toBe(text() + tail({ 20: 'mine' }));
});

test('two files follow into one that has a conflict of its own, which stays open', () => {
  const repo = fork(
    { a: block(), b: second(), all: text() },
    { a: null, b: null, all: text({ 2: 'up' }) + block() + second() },
    { a: block({ 9: 'one' }), b: second({ 9: 'two' }), all: text({ 2: 'mine' }) },
  );
  conflictsAtStop(repo);
  repo.replant('resolve', 'a', 'b', '--take', 'follow');
  expect(repo.git('diff', '--name-only', '--diff-filter=U')).toBe('all');
  repo.replant('resolve', 'all', '--take', 'commit');
  expect(repo.read('all')).toBe(text({ 2: 'mine' }) + block({ 9: 'one' }) + second({ 9: 'two' }));
});

test('lines that went to two files, or whose twin was there all along, are not followed', () => {
  const copied = movedBlock({ one: block(), two: block() });
  expect(choicesOf(conflictsAtStop(copied)[0])).not.toContain('follow');
  const hadTwin = fork({ f: text() + block(), twin: block() }, { f: text() }, { f: text() + block({ 9: 'mine' }) });
  expect(choicesOf(conflictsAtStop(hadTwin)[0])).not.toContain('follow');
});

test('where upstream changed the same line after moving it, the hint only says where it went', () => {
  const [conflict] = conflictsAtStop(movedBlock({ new: block({ 9: 'up' }) }));
  expect(conflict.hint).toMatch(/moved to new.*does not apply cleanly/);
  expect(choicesOf(conflict)).not.toContain('follow');
  expect(conflict.movedTo).toBeUndefined();
});

test('follow refuses once the user has changed the line in the destination, or deleted that', () => {
  const repo = movedBlock();
  conflictsAtStop(repo);
  for (const content of [other() + block({ 9: 'by hand' }), null]) {
    repo.write({ 'out/other': content });
    expect(repo.refusal('resolve', 'in/big', '--take', 'follow')).toContain('no clear place in out/other');
  }
});

test('the edit takes the line endings of its destination', () => {
  const repo = movedBlock({ new: crlf(block()) });
  conflictsAtStop(repo);
  followAndContinue(repo, 'in/big');
  expect(repo.read('new')).toBe(crlf(block({ 9: 'mine' })));
});

test('with core.autocrlf, the commit gets LF and the file keeps CRLF', () => {
  const repo = movedBlock().clone('converted', '--config', 'core.autocrlf=true');
  repo.git('branch', 'main', 'origin/main');
  conflictsAtStop(repo);
  followAndContinue(repo, 'in/big');
  expect(repo.git('show', 'topic:out/other')).toBe((other() + block({ 9: 'mine' })).trimEnd());
  expect(repo.read('out/other')).toBe(crlf(other() + block({ 9: 'mine' })));
});

test.each(['--sparse-index', '--no-sparse-index'])('the destination may lie outside the cone (%s)', (flag) => {
  const repo = movedBlock();
  repo.git('sparse-checkout', 'set', flag, 'in');
  conflictsAtStop(repo);
  followAndContinue(repo, 'in/big');
  expect(repo.git('show', 'topic:out/other')).toBe((other() + block({ 9: 'mine' })).trimEnd());
  expect(repo.git('status', '--porcelain')).toBe('');
  expect(repo.has('out/other')).toBe(false);
});

test('a partial clone follows without fetching unrelated files', () => {
  const origin = movedBlock();
  const unrelated = Object.fromEntries(Array.from({ length: 30 }, (_, n) => [`far/${n}`, `far ${n}\n`]));
  upstream(origin, 'unrelated', unrelated).git('config', 'uploadpack.allowFilter', 'true');
  const repo = origin.clone('partial', '--filter=blob:none', '--sparse');
  repo.git('sparse-checkout', 'set', 'in');
  repo.git('branch', 'main', 'origin/main');
  conflictsAtStop(repo);
  followAndContinue(repo, 'in/big');
  const missing = repo.git('rev-list', '--objects', '--missing=print', 'main').match(/^\?/gm);
  expect(missing.length).toBeGreaterThanOrEqual(30);
  expect(repo.git('show', 'topic:out/other')).toContain('mine');
});

test('follow works in a forecast, with no checkout', async () => {
  const repo = movedBlock();
  const tree = await inSession(repo, async (session) => {
    const { ws } = session;
    const { plan } = await propose(session, { mode: 'onto', target: 'main', range: ['topic'] });
    const set = await conflictsOfHalt(ws, plan, (await forecast(ws, plan)).halts[0]);
    const described = await describeConflicts(set);
    const [conflict] = described.conflicts;
    const { remedy } = conflict.choices.find(({ id }) => id === 'follow');
    const edits = await editsOf(new ConflictFiles(set, described, async () => new Map()), [{ conflict, remedy }]);
    const resolutions = withResolutions(NO_RESOLUTIONS, [await resolutionOfEdits(set, conflict, edits)]);
    const { results } = await replay(
      ws,
      plan,
      await CommitWriter.forReal(ws, undefined),
      new Map(),
      {},
      resolverOf(ws, plan, resolutions),
    );
    return ws.store.treeOf([...results.values()].at(-1).at);
  });
  repo.on('main').commit('expected', { 'out/other': other() + block({ 9: 'mine' }) });
  expect(tree).toBe(repo.rev('main^{tree}'));
});

test('the cause is the commit that changed my line, through two renames and many later commits', () => {
  const repo = fork({ a: text() }, { a: null, b: text() }, { a: text({ 15: 'mine' }) }).on('main');
  repo.commit('my line', { b: text({ 15: 'up' }) });
  repo.commit('rename again', { b: null, c: text({ 15: 'up' }) });
  for (let n = 0; n < 45; n++) repo.commit(`nearby ${n}`, { c: text({ 13: `x ${n}`, 14: `y ${n}`, 15: 'up' }) });
  repo.on('topic');
  expect(repo.json('--onto', 'main', '--dry-run', { code: 1 }).conflicts[0].cause.subject).toBe('my line');
  expect(conflictsAtStop(repo)[0].hunks[0].cause.subject).toBe('my line');
});
