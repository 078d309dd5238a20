/**
 * What `git add` would stage. `git hash-object` will not do: it reads no index, and so lacks the rule that a file
 * whose entry has CRLF keeps it under core.autocrlf and text=auto.
 */
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { required } from '../model/errors.ts';
import { directoriesAbove, type IndexEntry, type Oid, type TreeEntry } from '../model/objects.ts';
import { terminated } from '../text/bytes.ts';
import { diskPath, ifExists, staysInside } from './files.ts';
import { listIndex, PLAIN_INDEX, withTemporaryIndex } from './index-file.ts';
import type { Git } from './process.ts';

export interface FileToStage {
  path: string;
  /** What the index holds for it. */
  indexed: TreeEntry | undefined;
}

/** The entry whose line endings git goes by: in a conflict, that of the new base's side. */
export function governingEntry(entries: readonly IndexEntry[]): IndexEntry | undefined {
  return entries.find(({ stage }) => stage === 0 || stage === 2);
}

function entriesOf(files: readonly FileToStage[]): IndexEntry[] {
  return files.flatMap(({ path, indexed }) => (indexed ? [{ ...indexed, path, stage: 0 as const }] : []));
}

async function stage(temporary: Git, files: readonly FileToStage[], store: boolean): Promise<Map<string, TreeEntry>> {
  await temporary.run(['update-index', '--add', ...(store ? [] : ['--info-only']), '-z', '--stdin'], {
    input: terminated(files.map(({ path }) => path)),
    config: { ...PLAIN_INDEX, 'core.safecrlf': 'false' },
  });
  const listed = await listIndex(temporary, PLAIN_INDEX);
  return new Map(listed.map(({ path, mode, oid }) => [path, { mode, oid }]));
}

/** The entries that these files on disk would get. The user's index is not touched. */
export async function entriesAsStaged(
  git: Git,
  files: readonly FileToStage[],
  { store = false } = {},
): Promise<Map<string, TreeEntry>> {
  if (files.length === 0) return new Map();
  return withTemporaryIndex(git, entriesOf(files), (temporary) => stage(temporary, files, store));
}

/** Stores what would be staged for the file, if it held these bytes. `indexedData` is the content of its entry. */
export async function storeAsStaged(
  git: Git,
  file: FileToStage,
  data: Buffer,
  indexedData: Buffer | undefined,
): Promise<Oid> {
  const { path } = file;
  // Without the rule, git can run in the real worktree, where a filter may expect to be.
  if (!indexedData?.includes('\r\n') || !staysInside(path))
    return git.text(['hash-object', '-w', `--path=${path}`, '--stdin'], { input: data });
  return withTemporaryIndex(git, entriesOf([file]), async (temporary, directory) => {
    const root = join(directory, 'files');
    for (const above of ['.', ...directoriesAbove(path)]) {
      mkdirSync(diskPath(root, above === '.' ? '' : above), { recursive: true });
      const attributes = ifExists(() => readFileSync(diskPath(git.cwd, `${above}/.gitattributes`)));
      if (attributes) writeFileSync(diskPath(root, `${above}/.gitattributes`), attributes);
    }
    writeFileSync(diskPath(root, path), data);
    const staged = await stage(temporary.with({ GIT_WORK_TREE: root }, root), [file], true);
    return required(staged.get(path), 'staged entry').oid;
  });
}
