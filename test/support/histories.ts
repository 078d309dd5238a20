/** Random histories, written with git fast-import. */
import fc from 'fast-check';

const PATHS = ['a', 'b', 'd/a', 'd/b', 'd/c', 'd/s/x', 'e/y', 'e/z', 'n/new', 'd/new', 'e/new', 'a/inner', 'e', 'top'];
const DIRECTORIES = ['d', 'e', 'n', 'd/s', 'moved'];
const LINES = 14;

const lines = (name) => Array.from({ length: LINES }, (_, n) => `${name} has line ${n}`);
const file = (name) => ({ mode: '100644', lines: lines(name) });
export const FIRST_TREE = new Map(PATHS.slice(0, 8).map((path) => [path, file(path)]));

const edit = fc.record({
  kind: fc.constantFrom(
    'edit',
    'edit',
    'edit',
    'edit',
    'insert',
    'add',
    'add',
    'delete',
    'rename',
    'rename',
    'mode',
    'link',
    'move',
    'binary',
  ),
  which: fc.nat(40),
  path: fc.constantFrom(...PATHS),
  directories: fc.tuple(fc.constantFrom(...DIRECTORIES), fc.constantFrom(...DIRECTORIES)),
  line: fc.nat(LINES - 1),
  word: fc.constantFrom('one', 'two', 'three', '', '}'),
});
export const commits = (most) =>
  fc.array(fc.array(fc.noBias(edit), { minLength: 1, maxLength: 3 }), { minLength: 1, maxLength: most });

/** A file takes the place of a directory of its name, and the other way round. */
function put(tree, path, entry) {
  for (const other of [...tree.keys()])
    if (other.startsWith(`${path}/`) || path.startsWith(`${other}/`)) tree.delete(other);
  tree.set(path, entry);
}

export function edited(before, edits) {
  const tree = new Map(before);
  for (const {
    kind,
    which,
    path,
    directories: [from, to],
    line,
    word,
  } of edits) {
    const chosen = [...tree.keys()].sort()[which % tree.size];
    const entry = tree.get(chosen);
    if (kind === 'add' || !entry) put(tree, path, file(`${path} ${word}`));
    else if (kind === 'edit') tree.set(chosen, { ...entry, lines: entry.lines.toSpliced(line, 1, word) });
    else if (kind === 'insert') tree.set(chosen, { ...entry, lines: entry.lines.toSpliced(line, 0, word) });
    else if (kind === 'binary') tree.set(chosen, { ...entry, lines: [`\0${word}`] });
    else if (kind === 'mode') tree.set(chosen, { ...entry, mode: entry.mode === '100644' ? '100755' : '100644' });
    else if (kind === 'link') put(tree, which % 2 ? chosen : path, { mode: '120000', lines: [`target-${word}`] });
    else if (kind === 'delete') tree.delete(chosen);
    else if (kind === 'rename') {
      tree.delete(chosen);
      put(tree, path, entry);
    } else {
      const inside = [...tree].filter(([name]) => name.startsWith(`${from}/`));
      for (const [name] of inside) tree.delete(name);
      for (const [name, moved] of inside) put(tree, to + name.slice(from.length), moved);
    }
  }
  return tree;
}

export function importedCommit(ref, subject, tree, from) {
  const data = (text) => `data ${Buffer.byteLength(text)}\n${text}\n`;
  const files = [...tree].map(
    ([path, { mode, lines: own }]) =>
      `M ${mode} inline ${path}\n${data(mode === '120000' ? `to-${own.join('').replace(/\W/g, '').slice(0, 200)}` : `${own.join('\n')}\n`)}`,
  );
  return `commit ${ref}\ncommitter Dev <dev@example.com> 1600000000 +0000\n${data(`${subject}\n`)}${from ? `from ${from}\n` : ''}deleteall\n${files.join('')}`;
}

/** Writes the tag `base`, and `main` and `topic` above it. */
export function importFork(repo, upstream, topic) {
  const branch = (name, history) => {
    let tree = FIRST_TREE;
    return history.map((edits, n) =>
      importedCommit(
        `refs/heads/${name}`,
        `${name} ${n}`,
        (tree = edited(tree, edits)),
        n ? undefined : 'refs/tags/base',
      ),
    );
  };
  const input = [
    importedCommit('refs/tags/base', 'base', FIRST_TREE),
    ...branch('main', upstream),
    ...branch('topic', topic),
  ].join('');
  repo.git('fast-import', '--quiet', '--force', { input });
}
