/** Ends a stop with no branch moved. */
import { relative, join } from 'node:path';
import { readReflog } from '../git/reflog.ts';
import { localChanges } from '../git/status.ts';
import { headOf, listWorktrees } from '../git/worktrees.ts';
import type { Effect } from '../model/effects.ts';
import { shortOid } from '../model/objects.ts';
import type { Watch } from '../model/progress.ts';
import { isBranch, sameHead, type Head } from '../model/refs.ts';
import { shellLine } from '../text/shell.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { bringBack, keepInStashList } from '../worktree/autostash.ts';
import { follow } from '../worktree/follow.ts';
import { joined, type Passage } from '../worktree/passage.ts';
import { OWNER_FILE, ownerOf } from '../worktree/scratch.ts';
import { headAtStop } from './conclude.ts';
import { destination, leaveDiscarding, markerEffects, releaseAutostash, scratchRemoval, wayHome } from './departure.ts';
import type { Whereabouts } from './departure.ts';
import { execute } from './executor.ts';
import { reflogMessage } from './publish.ts';
import { recordResolutions } from './reuse.ts';
import { LEAVING } from './stage-stop.ts';
import { autostashRef, hasStop, noStop, placeOf, readStopIfSound, stopRecord, type Stop } from './stop-file.ts';

/** For a stop whose file cannot be read: the traces that it left elsewhere. */
async function reconstruct(ws: Workspace): Promise<Whereabouts> {
  const { repo, refs } = ws;
  const scratch = (await listWorktrees(repo)).find((worktree) => ownerOf(worktree) === repo.here.id)?.id;
  const start = scratch
    ? undefined
    : (await readReflog(ws.git, 'HEAD')).find(({ message }) => message.startsWith(LEAVING));
  const origin = start?.message.slice(LEAVING.length);
  const head: Head = origin === undefined ? refs.head : isBranch(origin) ? { branch: origin } : { detached: origin };
  const oid = 'branch' in head ? (refs.get(head.branch)?.oid ?? refs.headOid ?? null) : head.detached;
  return { scratch, home: { head, oid }, autostash: refs.get(autostashRef(repo.here))?.oid };
}

async function findStop(ws: Workspace): Promise<{ stop: Stop | undefined; whereabouts: Whereabouts }> {
  if (!hasStop(ws.repo.here)) throw noStop();
  const stop = readStopIfSound(ws.repo.here);
  return { stop, whereabouts: stop ?? (await reconstruct(ws)) };
}

/** The user has checked out something else since. What they changed there is no part of the stop, and rides along. */
async function fromElsewhere(ws: Workspace, stop: Whereabouts, current: Head): Promise<Passage> {
  const { here } = ws.repo;
  const { head, commit, warnings } = await destination(ws, stop, []);
  const trees = { before: await ws.store.treeOf(ws.refs.headOid ?? null), after: await ws.store.treeOf(commit) };
  const isClean = (await localChanges(here.git)).length === 0;
  const hint = 'Commit or stash them, or run "git replant --quit" to forget the stop and stay where you are.';
  const { autostash } = stop;
  return joined(
    await follow(ws, here, trees, { hint }),
    autostash && isClean ? await bringBack(ws, here, autostash, trees.after, []) : {},
    autostash && !isClean ? keepInStashList(ws, here, autostash, 'you have made others since') : {},
    {
      last: sameHead(current, head)
        ? []
        : [{ kind: 'head', worktree: here.id, message: reflogMessage('abort'), before: current, after: head }],
      warnings,
    },
  );
}

async function wayBack(ws: Workspace, stop: Stop | undefined, whereabouts: Whereabouts): Promise<Passage> {
  const place = placeOf(ws.repo, whereabouts);
  const head = place && (await headOf(ws.repo, place));
  const isAtStop =
    place && head && 'detached' in head && (!stop || typeof (await headAtStop(ws, stop, place)) === 'string');
  if (stop && isAtStop) await recordResolutions(ws, stop, place);
  const discarding = { by: '--abort', pristine: stop?.halt.merge.tree };
  const byHand = isAtStop && stop && head.detached !== stop.halt.parents[0];
  const warnings = byHand
    ? [`what you committed at the stop is on no branch: it ends at ${shortOid(head.detached)}`]
    : [];
  if (whereabouts.scratch !== undefined) {
    return joined({ warnings }, await scratchRemoval(ws, await leaveDiscarding(ws, whereabouts, place, discarding)));
  }
  if (!head) return joined();
  if (!isAtStop) return fromElsewhere(ws, whereabouts, head);
  const next = await ws.store.treeOf((await destination(ws, whereabouts, [])).commit);
  const departure = await leaveDiscarding(ws, whereabouts, place, { ...discarding, next });
  return joined({ warnings }, await wayHome(ws, departure, { title: 'abort', updates: [] }));
}

async function end(ws: Workspace, title: string, passage: Passage, watch: Watch): Promise<string[]> {
  const last = [...passage.last, stopRecord(ws.repo, null)];
  await execute(ws, { title: reflogMessage(title), ...passage, refs: releaseAutostash(ws), last }, watch);
  return passage.warnings;
}

/** Gives the warnings. */
export async function abort(ws: Workspace, watch: Watch): Promise<string[]> {
  const { stop, whereabouts } = await findStop(ws);
  return end(ws, 'abort', await wayBack(ws, stop, whereabouts), watch);
}

/** Forgets the stop, and touches no file. Gives the warnings. */
export async function quit(ws: Workspace, watch: Watch): Promise<string[]> {
  const { repo } = ws;
  const { stop, whereabouts } = await findStop(ws);
  const { scratch, autostash } = whereabouts;
  const place = placeOf(repo, whereabouts);
  const isAtStop = place && (!stop || typeof (await headAtStop(ws, stop, place)) === 'string');
  const parts: Partial<Passage>[] = [{ first: isAtStop ? await markerEffects(ws, place) : [] }];
  if (autostash) parts.push(keepInStashList(ws, repo.here, autostash, 'the replay was given up'));
  if (scratch !== undefined && place) {
    const disown: Effect = {
      kind: 'record',
      path: relative(repo.commonDir, join(place.gitDir, OWNER_FILE)),
      after: null,
    };
    const removal = shellLine(['git', 'worktree', 'remove', '--force', place.root]);
    parts.push({ last: [disown], warnings: [`the scratch worktree is yours now. To remove it: ${removal}`] });
  }
  return end(ws, 'quit', joined(...parts), watch);
}
