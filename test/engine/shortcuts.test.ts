/** Random inputs for each merge shortcut. With verifyWithGit, a merge throws if git gives another result. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { editTree } from '../../src/git/objects/trees.ts';
import { inSession, newRepo, runs } from '../support/scenes.ts';

function treeOf({ store }, files) {
  const entries = Object.entries(files).map(([path, text]) => [
    path,
    { mode: '100644', oid: store.add('blob', Buffer.from(text)) },
  ]);
  return editTree(store, store.emptyTree, entries);
}

async function counted(arbitrary, numRuns, merges) {
  return inSession(
    newRepo(),
    async ({ ws }) => {
      const merge = async (base, onto, commit) =>
        ws
          .merger()
          .trees({ base: await treeOf(ws, base), onto: await treeOf(ws, onto), commit: await treeOf(ws, commit) });
      await fc.assert(
        fc.asyncProperty(fc.noBias(arbitrary), (value) => merges(merge, value)),
        runs(numRuns),
      );
      return ws.merger().counts;
    },
    { verifyWithGit: true },
  );
}

test("edits merged in process equal git's merge, in text full of repeated lines", async () => {
  const line = fc.oneof(
    fc.constantFrom('{', '}', '', 'x\r'),
    fc.nat(40).map((n) => `line ${n}`),
  );
  const edit = fc.record({ at: fc.nat(24), removed: fc.nat(3), added: fc.array(line, { maxLength: 4 }) });
  const input = fc.record({
    base: fc.array(line, { minLength: 8, maxLength: 24 }),
    first: edit,
    second: edit,
    endsInNewline: fc.boolean(),
  });
  const counts = await counted(input, 400, async (merge, { base, first, second, endsInNewline }) => {
    const file = (lines) => ({ f: lines.join('\n') + (endsInNewline ? '\n' : '') });
    const edited = ({ at, removed, added }) => file(base.toSpliced(at, removed, ...added));
    await merge(file(base), edited(first), edited(second));
  });
  expect(counts.textsMerged).toBeGreaterThan(100);
  expect(counts.verified).toBe(counts.spliced);
});

test('renames followed in process are the ones that git finds', async () => {
  const names = ['a/one', 'a/two', 'b/one', 'b/three', 'c/d/four', 'five'];
  const body = (seed) => Array.from({ length: 20 }, (_, n) => `${n < 16 ? seed % 4 : seed} and line ${n}\n`);
  const move = fc.record({
    from: fc.constantFrom(...names),
    directory: fc.constantFrom('x/', 'y/', 'a/', 'five/', ''),
    name: fc.constantFrom(undefined, undefined, undefined, 'one', 'other'),
    edits: fc.constantFrom(0, 0, 1, 3, 4, 6, 12),
    copies: fc.constantFrom(false, false, false, false, true),
  });
  const input = fc.record({
    seeds: fc.array(fc.nat(11), { minLength: names.length, maxLength: names.length }),
    moves: fc.array(move, { minLength: 2, maxLength: 6 }),
    picks: fc.array(fc.constantFrom(...names), { minLength: 1, maxLength: 3 }),
  });
  const counts = await counted(input, 200, async (merge, { seeds, moves, picks }) => {
    const base = Object.fromEntries(names.map((name, n) => [name, seeds[n] === 11 ? '' : body(seeds[n]).join('')]));
    const onto = { ...base };
    for (const { from, directory, name, edits, copies } of moves) {
      if (!copies) delete onto[from];
      onto[directory + (name ?? from.split('/').at(-1))] =
        'upstream\n'.repeat(edits) +
        base[from]
          .split(/(?<=\n)/)
          .slice(edits)
          .join('');
    }
    for (const pick of picks) await merge(base, onto, { ...base, [pick]: `${base[pick]}picked\n` });
  });
  expect(counts.renamesFollowed).toBeGreaterThan(30);
  expect(counts.askedGit).toBeGreaterThan(30);
  expect(counts.verified).toBe(counts.spliced + counts.renamesFollowed);
});

test('a shortcut that is wrong is caught, with a command that repeats the merge', async () => {
  await inSession(
    newRepo(),
    async ({ ws }) => {
      const base = await treeOf(ws, { a: '1' });
      const onto = await treeOf(ws, { a: '1', b: '2' });
      const commit = await treeOf(ws, { a: '3' });
      ws.store.learnDiff(base, commit, new Map());
      await expect(ws.merger().trees({ base, onto, commit })).rejects.toMatchObject({
        message: expect.stringContaining('a shortcut gave'),
        hint: expect.stringContaining(`--merge-base=${base} ${onto} ${commit}`),
      });
    },
    { verifyWithGit: true },
  );
});
