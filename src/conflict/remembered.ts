/** Resolutions kept for when the same conflict comes again, for repositories in which git's rerere is not on. */
import { createHash } from 'node:crypto';
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { readText, writeAtomically } from '../git/files.ts';
import { editTree, entryAt } from '../git/objects/trees.ts';
import type { Repository } from '../git/repository.ts';
import { REMEMBERED_FORMAT } from '../storage/formats.ts';
import { decodeStored, encodeStored } from '../storage/versioned-file.ts';
import type { Sides } from '../model/merge.ts';
import { MODE, type Oid } from '../model/objects.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { entryText } from './model/entry-text.ts';
import { isHunk, replaceHunks, textBytes, type Hunk, type Piece } from './model/markers.ts';

/** Making rr-cache would switch rerere on for plain git, so it is used only where it is on already. */
export function resolutionStoreOf({ config, commonDir }: Repository): 'rerere' | 'own' | 'off' {
  const enabled = config.flag('rerere.enabled');
  if (enabled !== undefined) return enabled ? 'rerere' : 'off';
  return existsSync(join(commonDir, 'rr-cache')) ? 'rerere' : 'own';
}

/** The same for any labels, any conflict style and either order of the sides. */
function normalizedHunk({ onto, commit }: Hunk): string {
  return `<<<<<<<\n${[onto, commit].sort().join('=======\n')}>>>>>>>\n`;
}

function fileFor(repo: Repository, pieces: readonly Piece[]): string {
  const key = createHash('sha256').update(pieces.filter(isHunk).map(normalizedHunk).join(''), 'latin1').digest('hex');
  return join(repo.commonDir, 'replant', 'resolutions', `${key}.json`);
}

export function remember(repo: Repository, pieces: readonly Piece[], resolved: string): void {
  const text = encodeStored(REMEMBERED_FORMAT, { conflicted: replaceHunks(pieces, normalizedHunk), resolved });
  writeAtomically(repo, fileFor(repo, pieces), text, { durable: false });
}

export function forget(repo: Repository, pieces: readonly Piece[]): void {
  rmSync(fileFor(repo, pieces), { force: true });
}

export function sharesEveryHunk(pieces: readonly Piece[], earlier: readonly Piece[]): boolean {
  const known = new Set(earlier.filter(isHunk).map(normalizedHunk));
  return pieces.filter(isHunk).every((hunk) => known.has(normalizedHunk(hunk)));
}

async function mergeTexts(ws: Workspace, texts: Sides<string>, strategyOptions: string[]): Promise<string | undefined> {
  const { store } = ws;
  const treeOf = (text: string): Promise<Oid> =>
    editTree(store, store.emptyTree, [['file', { mode: MODE.file, oid: store.add('blob', textBytes(text)) }]]);
  const trees = { base: await treeOf(texts.base), onto: await treeOf(texts.onto), commit: await treeOf(texts.commit) };
  const merge = await ws.merger(strategyOptions).trees(trees);
  return merge.clean ? entryText(ws, await entryAt(store, merge.tree, 'file')) : undefined;
}

/** The earlier resolution, carried over whatever has changed around the hunks since. */
export async function recall(ws: Workspace, pieces: readonly Piece[]): Promise<string | undefined> {
  const path = fileFor(ws.repo, pieces);
  const stored = readText(path);
  if (stored === undefined) return undefined;
  const { conflicted, resolved } = decodeStored(REMEMBERED_FORMAT, stored, path);
  return mergeTexts(ws, { base: conflicted, onto: replaceHunks(pieces, normalizedHunk), commit: resolved }, []);
}

/** The same for a file that had further hunks. Their resolutions belong to other commits, and are left out. */
export async function carryOver(
  ws: Workspace,
  earlier: readonly Piece[],
  resolved: string,
  pieces: readonly Piece[],
): Promise<string | undefined> {
  const texts = {
    base: replaceHunks(earlier, normalizedHunk),
    onto: replaceHunks(pieces, normalizedHunk),
    commit: resolved,
  };
  const text = (await mergeTexts(ws, texts, [])) ?? (await mergeTexts(ws, texts, ['ours']));
  return text === undefined || /^(?:<{7}|>{7})$/m.test(text) ? undefined : text;
}
