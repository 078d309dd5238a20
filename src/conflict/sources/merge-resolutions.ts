/** A branch that merged its base has resolved the conflicts once. When it is replayed, they come again one by one. */
import { entryAt } from '../../git/objects/trees.ts';
import type { Oid } from '../../model/objects.ts';
import type { Halt } from '../../model/outcome.ts';
import { positionsBeneath, type Plan, type StepOf } from '../../model/plan.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { markedFiles, type MarkedFile } from '../model/marked-files.ts';
import { entryText } from '../model/entry-text.ts';
import { carryOver, sharesEveryHunk } from '../remembered.ts';

function mergesAbove({ steps }: Plan, { step: stopped }: Halt): StepOf<'merge' | 'flatten'>[] {
  const above = new Set([stopped.id]);
  for (const step of steps) {
    if (positionsBeneath(step).some((position) => 'step' in position && above.has(position.step))) above.add(step.id);
  }
  return steps
    .filter((step) => step.kind === 'merge' || step.kind === 'flatten')
    .filter(({ id }) => above.has(id) && id !== stopped.id);
}

async function textAt(ws: Workspace, commit: Oid, path: string): Promise<string | undefined> {
  return entryText(ws, await entryAt(ws.store, await ws.store.treeOf(commit), path));
}

/** By path: the file as a merge higher up in the plan resolved the same hunks. */
export async function resolutionsInMerges(
  ws: Workspace,
  plan: Plan,
  halt: Halt,
  files: readonly MarkedFile[],
): Promise<Map<string, string>> {
  const found = new Map<string, string>();
  for (const { commit, oldParents } of mergesAbove(plan, halt)) {
    const [first, second, third] = oldParents;
    if (found.size === files.length || !first || !second || third) continue;
    const earlierFiles = await markedFiles(ws, await ws.merger().commits(first, second));
    for (const { path, pieces } of files.filter((file) => !found.has(file.path))) {
      const earlier = earlierFiles.find((file) => sharesEveryHunk(pieces, file.pieces));
      if (!earlier) continue;
      const resolved = await textAt(ws, commit, earlier.path);
      if (resolved === undefined) continue;
      const text = await carryOver(ws, earlier.pieces, resolved, pieces);
      if (text !== undefined) found.set(path, text);
    }
  }
  return found;
}
