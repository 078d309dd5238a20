/** Resolutions kept for when the same conflict comes again, for repositories in which git's rerere is not on. */
import { createHash } from 'node:crypto';
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import * as v from 'valibot';
import { readText, writeAtomically } from '../git/files.ts';
import { editTree, entryAt } from '../git/objects/trees.ts';
import type { Repository } from '../git/repository.ts';
import { decodeStored, encodeStored, type StoredFormat } from '../git/stored.ts';
import { MODE, type Oid } from '../model/objects.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { byteText, isHunk, replaceHunks, textBytes, type Hunk, type Piece } from './hunks.ts';

/** Both have one character for each byte. */
interface Remembered {
  conflicted: string;
  resolved: string;
}

export const REMEMBERED_FORMAT: StoredFormat<Remembered> = {
  name: 'a remembered resolution',
  version: 1,
  schema: v.object({ conflicted: v.string(), resolved: v.string() }),
  hint: 'Delete that file; the conflict then has to be resolved once more.',
};

/** Making rr-cache would switch rerere on for plain git, so it is used only where it is on already. */
export function memoryOf({ config, commonDir }: Repository): 'rerere' | 'own' | 'off' {
  const enabled = config.flag('rerere.enabled');
  if (enabled !== undefined) return enabled ? 'rerere' : 'off';
  return existsSync(join(commonDir, 'rr-cache')) ? 'rerere' : 'own';
}

/** The same for any labels, any conflict style and either order of the sides. */
function neutral({ onto, commit }: Hunk): string {
  return `<<<<<<<\n${[onto, commit].sort().join('=======\n')}>>>>>>>\n`;
}

function fileFor(repo: Repository, pieces: readonly Piece[]): string {
  const key = createHash('sha256').update(pieces.filter(isHunk).map(neutral).join(''), 'latin1').digest('hex');
  return join(repo.commonDir, 'replant', 'resolutions', `${key}.json`);
}

export function remember(repo: Repository, pieces: readonly Piece[], resolved: string): void {
  const text = encodeStored(REMEMBERED_FORMAT, { conflicted: replaceHunks(pieces, neutral), resolved });
  writeAtomically(repo, fileFor(repo, pieces), text, { durable: false });
}

export function forget(repo: Repository, pieces: readonly Piece[]): void {
  rmSync(fileFor(repo, pieces), { force: true });
}

/** The earlier resolution, carried over whatever has changed around the hunks since. */
export async function recall(ws: Workspace, pieces: readonly Piece[]): Promise<string | undefined> {
  const { store } = ws;
  const path = fileFor(ws.repo, pieces);
  const stored = readText(path);
  if (stored === undefined) return undefined;
  const { conflicted, resolved } = decodeStored(REMEMBERED_FORMAT, stored, path);
  const treeOf = (text: string): Promise<Oid> =>
    editTree(store, store.emptyTree, [['file', { mode: MODE.file, oid: store.add('blob', textBytes(text)) }]]);
  const [base, onto, commit] = [
    await treeOf(conflicted),
    await treeOf(replaceHunks(pieces, neutral)),
    await treeOf(resolved),
  ];
  const merge = await ws.merger().trees({ base, onto, commit });
  const entry = merge.clean ? await entryAt(store, merge.tree, 'file') : undefined;
  return entry && byteText(await store.read(entry.oid, 'blob'));
}
