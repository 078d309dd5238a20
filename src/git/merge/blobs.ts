import { mkdtempSync, rmSync } from 'node:fs';
import { devNull } from 'node:os';
import { join } from 'node:path';
import { cleanMerge, type MergeResult, type Sides } from '../../model/merge.ts';
import { MODE, type Oid } from '../../model/objects.ts';
import type { ObjectStore } from '../objects/store.ts';
import { editTree } from '../objects/trees.ts';
import { parseMergeOutput } from './output.ts';
import { QUARANTINE_CONFIG } from './settings.ts';

const AS_PLAIN_TEXT = { 'merge.default': 'text', 'merge.renormalize': 'false', 'core.attributesFile': devNull };

/**
 * Merges any number of files in one call. Each is named by its position, "0" and up, in the result's tree.
 * `git merge-file` would not do: it diffs with Myers where merge-ort uses histogram, and so finds other hunks.
 */
export async function mergeBlobs(
  store: ObjectStore,
  files: readonly Sides<Oid>[],
  conflictStyle?: 'diff3',
): Promise<MergeResult> {
  if (files.length === 0) return cleanMerge(store.emptyTree);
  const commitOf = async (side: keyof Sides<Oid>, parents: Oid[]): Promise<Oid> => {
    const entries = files.map((blobs, n) => [String(n), { mode: MODE.file, oid: blobs[side] }] as const);
    return store.addCarrier(await editTree(store, store.emptyTree, entries), parents, `${side}\n`);
  };
  const base = await commitOf('base', []);
  const labels = { base, onto: await commitOf('onto', [base]), commit: await commitOf('commit', [base]) };

  // In an empty directory and with no index, git finds none of the project's attributes.
  const directory = mkdtempSync(join(store.quarantine.directory, 'blobs-'));
  const env = { GIT_WORK_TREE: directory, GIT_INDEX_FILE: join(directory, 'no-index') };
  const git = store.expose([labels.onto, labels.commit]).inEnglish().with(env, directory);
  const config: Record<string, string> = { ...QUARANTINE_CONFIG, ...AS_PLAIN_TEXT };
  if (conflictStyle) config['merge.conflictStyle'] = conflictStyle;
  try {
    const input = `${labels.onto} ${labels.commit}\n`;
    const output = await git.run(['merge-tree', '--write-tree', '--stdin', '-z', '--messages'], { config, input });
    const parsed = parseMergeOutput(output);
    if ('answer' in parsed) return { ...parsed.answer, labels };
    throw new Error('git merge-tree ended in the middle of its answer');
  } finally {
    rmSync(directory, { recursive: true, force: true });
  }
}
