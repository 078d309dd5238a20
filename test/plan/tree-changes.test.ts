import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readTreeChange, selectedTree } from '../../src/app/tree-changes.ts';
import { editTree, entryAt } from '../../src/git/objects/trees.ts';
import { selectedText } from '../../src/plan/edit/selected-lines.ts';
import { everything, unitsOfFile, withDeselected, withSelected } from '../../src/plan/edit/tree-change.ts';
import { linesOf } from '../../src/text/lines.ts';
import { inSession, newRepo, runs, text } from '../support/scenes.ts';

const line = fc.constantFrom('a\n', 'b\r\n', '\n', '\xff\xfe\n', 'c\rindex 1..2\n', '@@ -1 +1 @@\n');
const content = fc
  .tuple(fc.array(line, { maxLength: 6 }), fc.constantFrom('', '', 'no ending', '\0'))
  .map(([lines, end]) => lines.join('') + end);
const mode = fc.constantFrom('100644', '100644', '100644', '100755', '120000', '160000');
const files = fc.dictionary(fc.constantFrom('f', 'g', 'd', 'd/f', 'n\udcff'), fc.record({ mode, content }));

function treeOf({ store }, wanted) {
  const entries = Object.entries(wanted).map(([path, { mode, content }]) => [
    path,
    { mode, oid: store.add('blob', Buffer.from(content, 'latin1')) },
  ]);
  return editTree(store, store.emptyTree, entries);
}

async function textAt({ store }, tree, path) {
  const entry = await entryAt(store, tree, path);
  return entry && entry.mode !== '40000' ? (await store.read(entry.oid, 'blob')).toString('latin1') : '';
}

const bareLines = (lines) => lines.map((each) => each.replace(/\r?\n$/, '')).sort();

test('a selection gives the old tree, the new tree, or just the selected lines', () =>
  inSession(newRepo(), (session) => {
    const { ws } = session;
    const property = fc.asyncProperty(files, files, fc.infiniteStream(fc.boolean()), async (old, next, coins) => {
      const trees = { before: await treeOf(ws, old), after: await treeOf(ws, next) };
      const change = await readTreeChange(session, trees);
      const all = everything(change);
      expect(await selectedTree(session, change, new Set())).toBe(trees.before);
      expect(await selectedTree(session, change, all)).toBe(trees.after);

      // A file that is left out keeps the tree from being copied whole.
      const leftOut = { path: 'x', oldPath: 'x', wholes: [{ id: -1, kind: 'content' }], hunks: [], displaces: [] };
      expect(await selectedTree(session, { ...change, files: [...change.files, leftOut] }, all)).toBe(trees.after);

      const selection = withSelected(change, new Set([...all].filter(() => coins.next().value)));
      const part = await selectedTree(session, change, selection);
      for (const file of change.files.filter(({ hunks }) => hunks.length)) {
        expect(selectedText(file, all)).toBe(await textAt(ws, trees.after, file.path));
        const isRenamed = file.wholes.some(({ id, kind }) => kind === 'rename' && selection.has(id));
        const found = linesOf(await textAt(ws, part, isRenamed ? file.path : file.oldPath));
        const picked = (kind) =>
          file.hunks.flatMap((hunk) => hunk[kind].filter(({ id }) => selection.has(id)).map((each) => each.text));
        expect(bareLines([...found, ...picked('removed')])).toEqual(bareLines([...file.oldLines, ...picked('added')]));
      }
    });
    return fc.assert(property, runs(60));
  }));

/** The change from the commit before HEAD, and the tree that `choose` selects of it. */
function partOfHead(repo, choose) {
  return inSession(repo, async (session) => {
    const change = await readTreeChange(session, { before: repo.rev('HEAD~^{tree}'), after: repo.rev('HEAD^{tree}') });
    const tree = await selectedTree(session, change, new Set(choose(change)));
    await session.ws.store.persist([tree]);
    return tree;
  });
}

test.each([
  { name: 'a line keeps its place', before: 'a\nb\n', after: 'A\nB\n', picks: ['-a\n', '+A\n'], wanted: 'A\nb\n' },
  { name: 'a last line gets an ending', before: 'a\r\nb', after: 'a\r\nc', picks: ['+c'], wanted: 'a\r\nb\r\nc' },
  { name: 'a new file comes in part', before: null, after: 'a\nb\n', picks: ['+b\n'], wanted: 'b\n' },
  { name: 'a deleted file stays in part', before: 'a\nb\n', after: null, picks: ['-b\n'], wanted: 'a\n' },
])('$name', async ({ before, after, picks, wanted }) => {
  const repo = newRepo().commit('before', { f: before }).commit('after', { f: after });
  const tree = await partOfHead(repo, ({ files: [{ hunks }] }) =>
    hunks.flatMap(({ removed, added }) => [
      ...removed.filter((each) => picks.includes(`-${each.text}`)).map(({ id }) => id),
      ...added.filter((each) => picks.includes(`+${each.text}`)).map(({ id }) => id),
    ]),
  );
  expect(repo.show(`${tree}:f`)).toBe(wanted);
});

test('a rename can be taken without its edit and its mode', async () => {
  const repo = newRepo().commit('before', { old: text() });
  repo.write({ old: null, new: text({ 3: 'edited' }) });
  chmodSync(join(repo.path, 'new'), 0o755);
  const tree = await partOfHead(repo.commit('after', {}), ({ files: [{ wholes }] }) =>
    wholes.filter(({ kind }) => kind === 'rename').map(({ id }) => id),
  );
  expect(repo.git('ls-tree', tree)).toBe(`100644 blob ${repo.rev('HEAD~:old')}\tnew`);
});

test('a file that replaces a directory is selected together with its removal', async () => {
  const repo = newRepo().commit('before', { 'd/f': 'inner\n' }).commit('after', { d: 'outer\n' });
  const trees = { before: repo.rev('HEAD~^{tree}'), after: repo.rev('HEAD^{tree}') };
  const change = await inSession(repo, (session) => readTreeChange(session, trees));
  const [coming, leaving] = change.files.map(unitsOfFile);
  expect(withSelected(change, new Set(), coming)).toEqual(everything(change));
  expect(withDeselected(change, everything(change), leaving)).toEqual(new Set());
});
