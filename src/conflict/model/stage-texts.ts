import { stageOf } from '../../model/conflict-groups.ts';
import type { Sides } from '../../model/merge.ts';
import type { IndexEntry } from '../../model/objects.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { entryText } from './entry-text.ts';

/** Whole files, with one character for each byte. A side that has no regular file is left out. */
export type StageTexts = Partial<Sides<string>>;

export async function stageTexts(ws: Workspace, stages: readonly IndexEntry[]): Promise<StageTexts> {
  const read = (stage: 1 | 2 | 3): Promise<string | undefined> => entryText(ws, stageOf({ stages }, stage));
  const [base, onto, commit] = await Promise.all([read(1), read(2), read(3)]);
  const texts: StageTexts = {};
  if (base !== undefined) texts.base = base;
  if (onto !== undefined) texts.onto = onto;
  if (commit !== undefined) texts.commit = commit;
  return texts;
}
