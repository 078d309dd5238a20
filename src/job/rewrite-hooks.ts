/** What git rebase does around a rewrite: its hooks, its notes, and a word about signatures. */
import { askHook, hasHook, runHook } from '../git/hooks.ts';
import { copyNotes } from '../git/notes.ts';
import { isSignature } from '../git/objects/commit-format.ts';
import type { Oid } from '../model/objects.ts';
import type { Plan } from '../model/plan.ts';
import type { Watch } from '../model/progress.ts';
import { shortRefName } from '../model/refs.ts';
import { terminated } from '../text/bytes.ts';
import { count } from '../text/display.ts';
import type { Workspace } from '../workspace/workspace.ts';

export function rewritesHistory({ mode, isByMerging }: Plan): boolean {
  return (mode === 'onto' || mode === 'edit') && !isByMerging;
}

/** Asks once for each branch. As with git rebase, the checked-out one is not named. */
export async function askPreRebase(
  ws: Workspace,
  plan: Plan,
  branches: readonly string[],
  watch: Watch,
): Promise<void> {
  const upstream = ws.refs.matching(plan.target.name).length ? plan.target.name : plan.target.oid;
  for (const ref of hasHook(ws.repo, 'pre-rebase') ? branches : []) {
    const isCurrent = ref === 'HEAD' || ref === ws.refs.currentBranch;
    const call = { name: 'pre-rebase', args: [upstream, ...(isCurrent ? [] : [shortRefName(ref)])] };
    const refusal = { of: `to rewrite ${shortRefName(ref)}`, hint: 'Do as it asks, or pass --no-verify to skip it.' };
    await askHook(ws.repo, call, refusal, watch);
  }
}

/** The branches have moved by now, so whatever fails here is only a warning. */
export async function announceRewrites(
  ws: Workspace,
  rewrites: readonly [Oid, Oid][],
  watch: Watch,
): Promise<string[]> {
  if (rewrites.length === 0) return [];
  const { config } = ws.repo;
  const input = terminated(
    rewrites.map((pair) => pair.join(' ')),
    '\n',
  );
  const warnings: string[] = [];
  if (
    (ws.git.env.GIT_NOTES_REWRITE_REF ?? config.get('notes.rewriteRef')) &&
    config.flag('notes.rewrite.rebase') !== false
  ) {
    const failure = await copyNotes(ws.git, input);
    if (failure !== undefined) warnings.push(`the notes could not be copied: ${failure}`);
  }
  await runHook(ws.repo, { name: 'post-rewrite', args: ['rebase'], input }, watch);
  return warnings;
}

export async function lostSignatures(ws: Workspace, rewrites: readonly [Oid, Oid][]): Promise<string[]> {
  const isSigned = async (oid: Oid): Promise<boolean> => (await ws.store.commit(oid)).extra.some(isSignature);
  const lost = await Promise.all(rewrites.map(async ([old, next]) => (await isSigned(old)) && !(await isSigned(next))));
  const amount = lost.filter(Boolean).length;
  return amount ? [`${count(amount, 'signed commit')} became unsigned; -S or commit.gpgSign signs the new ones`] : [];
}
