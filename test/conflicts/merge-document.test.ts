import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readDocuments } from '../../src/conflict/model/read-documents.ts';
import { conflictsOfTrees } from '../../src/conflict/sources/from-trees.ts';
import { editTree } from '../../src/git/objects/trees.ts';
import { MODE } from '../../src/model/objects.ts';
import { inSession, newRepo, runs, text } from '../support/scenes.ts';

const STYLES = ['merge', 'diff3', 'zdiff3'];
const NAMES = { base: 'base', onto: 'main', commit: 'topic' };
const bytes = (byteText) => Buffer.from(byteText, 'latin1');

/** Merges each `{ base, onto, commit }` with git. Gives the document and git's marked bytes of those that conflict. */
function merged(style, files) {
  return inSession(newRepo().config({ 'merge.conflictStyle': style }), async ({ ws }) => {
    const { store } = ws;
    const treeOf = (side) =>
      editTree(
        store,
        store.emptyTree,
        files.map((file, n) => [`${n}`, { mode: MODE.file, oid: store.add('blob', bytes(file[side])) }]),
      );
    const trees = { base: await treeOf('base'), onto: await treeOf('onto'), commit: await treeOf('commit') };
    const set = await conflictsOfTrees(ws, { trees, commit: trees.commit, names: NAMES, labels: NAMES });
    const groups = set.groups();
    const documents = await readDocuments(set, groups);
    return Promise.all(
      groups.map(async ({ paths: [path] }, n) => ({
        file: files[Number(path)],
        document: documents[n],
        marked: await store.read(set.merged(path).oid, 'blob'),
      })),
    );
  });
}

const documentOf = async (style, file) => (await merged(style, [file]))[0].document;
const taking = (document, pick) => document.withPicks(document.hunks.map(({ id }) => [id, pick]));
const openIds = (document) => document.openHunks().map(({ id }) => id);

/** Both sides rewrite the same blocks, each in its own way, so that taking a side everywhere gives that side's file. */
const rivalFiles = fc
  .record({
    blocks: fc.array(
      fc.record({ gap: fc.nat(5), base: fc.nat(2), onto: fc.integer({ min: 1, max: 3 }), commit: fc.nat(3) }),
      { minLength: 1, maxLength: 4 },
    ),
    tail: fc.nat(2),
    ending: fc.constantFrom('\n', '\r\n'),
    start: fc.constantFrom('', '\xef\xbb\xbf'),
    word: fc.constantFrom('plain', 'caf\xe9', 'caf\xc3\xa9', '\xff\xfe', '======='),
    hasFinalNewline: fc.boolean(),
  })
  .map(({ blocks, tail, ending, start, word, hasFinalNewline }) => {
    const lines = (name, length) => Array.from({ length }, (_, n) => `${word} ${name} ${n}`);
    const fileOf = (side) => {
      const all = blocks.flatMap((block, n) => {
        // The first and last lines carry the BOM and the final newline, so no side may leave those blocks empty.
        const isAtEdge = n === 0 || n === blocks.length - 1;
        const mayBeEmpty = !isAtEdge && (side === 'base' || block.base > 0);
        const length = mayBeEmpty ? block[side] : Math.max(block[side], 1);
        return [...lines(`kept ${n}`, block.gap), ...lines(`${side} ${n}`, length)];
      });
      const body = [...all, ...lines('tail', tail)];
      return start + body.join(ending) + (hasFinalNewline && body.length ? ending : '');
    };
    return { base: fileOf('base'), onto: fileOf('onto'), commit: fileOf('commit') };
  });

const edits = fc.array(
  fc.record({
    hunk: fc.nat(),
    pick: fc.oneof(
      fc.constantFrom('onto', 'commit', 'both', 'both-reversed', 'base', 'neither', 'reopen'),
      fc.uint8Array().map((typed) => ({ text: Buffer.from(typed).toString('latin1') })),
    ),
  }),
);

describe.each(STYLES)('in the %s style', (style) => {
  test('any file renders back to exact bytes, whatever is picked and reopened', async () => {
    const files = await merged(style, fc.sample(rivalFiles, runs(150)));
    expect(files.length).toBeGreaterThan(100);
    for (const { file, document, marked } of files) {
      expect(document.bytes()).toEqual(marked);
      for (const side of ['onto', 'commit', 'base']) expect(taking(document, side).text(), side).toBe(file[side]);
    }

    const anyEditsCanBeTakenBack = fc.property(fc.constantFrom(...files), edits, ({ document, marked }, steps) => {
      let edited = document;
      for (const { hunk, pick } of steps) {
        const region = document.hunks[hunk % document.hunks.length];
        edited = pick === 'reopen' ? edited.reopened(region.id) : edited.withPicks([[region.id, pick]]);
        if (pick.text !== undefined) expect(edited.textOf(region)).toBe(pick.text);
      }
      const lines = edited.text().split('\n');
      for (const { line } of edited.openHunks()) expect(lines[line - 1]).toContain('<<<<<<< main');
      for (const id of edited.picks.keys()) edited = edited.reopened(id);
      expect(edited.bytes()).toEqual(marked);
    });
    fc.assert(anyEditsCanBeTakenBack, runs(200));
  });

  test('a hunk has its base even where both sides rewrote thousands of lines', async () => {
    const many = (word) => Array.from({ length: 3000 }, (_, n) => `${word} ${n}\n`).join('');
    const around = (middle) => `first\n${middle}last\n`;
    const file = { base: around(many('old')), onto: around(many('up')), commit: around(many('mine')) };
    expect((await documentOf(style, file)).hunks.map(({ base }) => base)).toEqual([many('old')]);
  });
});

test('where git splits a conflict around lines that both sides added, each part has the lines it replaced', async () => {
  const rewritten = (word) => `first\n${word} a\none\ntwo\nthree\nfour\n${word} b\nlast\n`;
  const file = { base: 'first\nold\nlast\n', onto: rewritten('up'), commit: rewritten('mine') };
  expect((await documentOf('merge', file)).hunks).toMatchObject([
    { base: 'old\n', onto: 'up a\n', commit: 'mine a\n' },
    { base: 'old\n', onto: 'up b\n', commit: 'mine b\n' },
  ]);
});

test('the second side of "both" loses its byte order mark, and the last line gains no newline', async () => {
  const bom = '\xef\xbb\xbf';
  const document = await documentOf('merge', { base: `${bom}old`, onto: `${bom}up`, commit: `${bom}mine` });
  expect(taking(document, 'both').text()).toBe(`${bom}up\nmine`);
  expect(taking(document, 'both-reversed').text()).toBe(`${bom}mine\nup`);
});

describe('a hunk keeps its id', () => {
  const thrice = (word) => text({ 5: word, 15: word, 25: word });
  const threeAlike = () => documentOf('merge', { base: text(), onto: thrice('up'), commit: thrice('mine') });

  test('when another with the same sides is decided and the file is read again', async () => {
    const document = await threeAlike();
    const decided = document.withPicks([[1, 'commit']]);
    expect(openIds(decided)).toEqual([2, 3]);
    expect(openIds(document.withText(decided.text()))).toEqual([2, 3]);
  });

  test('and its base, when it is edited between its markers and saved with CRLF', async () => {
    const document = await threeAlike();
    const saved = document
      .withPicks([[1, 'neither']])
      .text()
      .replace('mine\n', 'typed\n')
      .replaceAll('\n', '\r\n');
    expect(document.withText(saved).hunks).toMatchObject([
      { id: 2, commit: 'typed\r\n', base: 'line 15 of this text\r\n' },
      { id: 3, commit: 'mine\r\n', base: 'line 25 of this text\r\n' },
    ]);
  });
});
