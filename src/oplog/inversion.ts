/** The refs, settings and files that would take one entry of the log back, and the newer work in their way. */
import { listCommits } from '../git/history.ts';
import { Config } from '../git/config.ts';
import { readRef } from '../git/refs.ts';
import type { Worktree } from '../git/repository.ts';
import { headOf } from '../git/worktrees.ts';
import { appendAll } from '../model/lists.ts';
import { pathsEffect, reversed, sameIndexState, type PathTransition, type SettingChange } from '../model/effects.ts';
import { ReplantError } from '../model/errors.ts';
import { describeCommit, pathsOf, shortOid, type Oid } from '../model/objects.ts';
import { shortRefName, type BranchRename, type RefUpdate } from '../model/refs.ts';
import { count, listed } from '../text/display.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { planWorktreeUpdate } from '../worktree/follow.ts';
import { joinBatches, type EffectBatch } from '../worktree/effect-batch.ts';
import { transitionsToClean, cleanStates, currentStates, matchingFiles, transitions } from '../worktree/path-states.ts';
import { obstacleToRename } from '../transaction/renames.ts';
import { type LocalEffects, type NewOperation, type LoggedOperation, OperationLog } from '../storage/operation-log.ts';
import { updateUnder } from './publish.ts';
import { holdsWhatWasStaged, strandedChanges, takesInChanges, treeStillStaged, updatesOfFiles } from './taken-in.ts';

export type Direction = 'undo' | 'redo';

export interface InvertRequest {
  direction: Direction;
  /** Without one, the latest that can be undone or redone. */
  id?: string;
  force?: boolean;
  autostash?: boolean;
  dryRun?: boolean;
}

export interface OwnFiles {
  local: LocalEffects;
  own: EffectBatch;
}

async function whatWouldBeLost(ws: Workspace, update: RefUpdate, now: Oid | null): Promise<string> {
  const name = shortRefName(update.ref);
  if (now === null) return `${name} has been deleted`;
  const known = [update.new, update.old].flatMap((oid) => oid ?? []);
  const gone = new Set(await ws.store.missing(known));
  const gained = await listCommits(ws.git, { tips: [now], excluded: known.filter((oid) => !gone.has(oid)) });
  const shown = await Promise.all(gained.slice(0, 3).map(async (oid) => describeCommit(await ws.store.summary(oid))));
  if (gained.length === 0) return `${name} has moved to ${shortOid(now)}`;
  return `${name} would lose ${count(gained.length, 'newer commit')} (${shown.join(', ')}${gained.length > 3 ? ', …' : ''})`;
}

export class Inversion {
  /** What has changed since the operation, in words. */
  readonly objections: string[] = [];
  readonly warnings: string[] = [];
  /** A way on that needs no force. */
  advice: string | undefined;

  constructor(
    private readonly ws: Workspace,
    private readonly operation: LoggedOperation,
    private readonly worktree: Worktree | undefined,
    private readonly how: InvertRequest,
  ) {}

  async refs(): Promise<RefUpdate[]> {
    const { ws, worktree } = this;
    const head = worktree && (await headOf(ws.repo, worktree));
    const updates: RefUpdate[] = [];
    for (const update of this.operation.refs) {
      const detached = head && 'detached' in head ? head.detached : undefined;
      const now = update.ref === 'HEAD' ? detached : (ws.refs.get(update.ref)?.oid ?? null);
      if (now === undefined)
        this.warnings.push(`HEAD is no longer detached and stays as it is; it was at ${shortOid(update.old ?? '')}`);
      if (now === null && update.old === null)
        this.warnings.push(`${shortRefName(update.ref)} has been renamed or deleted since, so it is not deleted now`);
      if (now === undefined || now === update.old) continue;
      if (now !== update.new) this.objections.push(await whatWouldBeLost(ws, update, now));
      updates.push({ ref: update.ref, old: now, new: update.old });
    }
    return updates;
  }

  /** A branch that cannot have its old name back keeps the new one. */
  async renames(): Promise<BranchRename[]> {
    const renames: BranchRename[] = [];
    for (const { from, to } of this.operation.renames ?? []) {
      const back = { from: to, to: from };
      const obstacle = await obstacleToRename(this.ws, back);
      if (obstacle) {
        this.objections.push(obstacle.message);
        this.warnings.push(obstacle.message);
      } else renames.push(back);
    }
    return renames;
  }

  async settings(): Promise<SettingChange[]> {
    const { settings } = this.operation;
    const config = settings.length ? await Config.readLocal(this.ws.git) : undefined;
    const isAsLeft = ({ key, after }: SettingChange): boolean =>
      JSON.stringify(config?.all(key)) === JSON.stringify(after);
    return settings.filter(isAsLeft).map(reversed);
  }

  /** Absent where the operation's files are no longer there, and any worktree just follows its branch. */
  async files(entry: NewOperation): Promise<OwnFiles | undefined> {
    const { ws, operation, worktree } = this;
    const { local, title, refs } = operation;
    if (!local) return undefined;
    const isTakingOut = takesInChanges(new OperationLog(ws.repo), operation);
    const hasWorktree = worktree?.root !== undefined;
    if (hasWorktree) {
      const moving = await updateUnder(ws, worktree, entry);
      if (entry.refs?.length === 0 || (await this.hasItsFiles(local, worktree, moving, isTakingOut)))
        return this.local(local, worktree, moving);
      if (local.first.length + local.last.length) {
        throw new ReplantError(
          `"${title}" changed the files of ${listed(refs.map(({ ref }) => shortRefName(ref)))}, which is no longer checked out there`,
          `Switch back to it, then ${this.how.direction} again.`,
        );
      }
    }
    const stranded = isTakingOut && entry.refs?.length ? await strandedChanges(ws, operation, hasWorktree) : undefined;
    if (stranded) {
      this.objections.push(stranded.objection);
      this.warnings.push(stranded.warning);
      this.advice = stranded.advice;
    }
    return undefined;
  }

  private async hasItsFiles(
    local: LocalEffects,
    worktree: Worktree,
    moving: RefUpdate | undefined,
    isTakingOut: boolean,
  ): Promise<boolean> {
    const { ws, operation } = this;
    if (!moving) {
      const head = await readRef(worktree.git, 'HEAD');
      return (await ws.store.treeOf(head ?? null)) === local.trees?.after && !local.first.length;
    }
    if ((await updatesOfFiles(ws, operation)).some(({ ref }) => ref === moving.ref)) return true;
    const isAsLeft = operation.refs.some(({ ref, new: left }) => ref === moving.ref && left === moving.old);
    return isTakingOut && isAsLeft && moving.old !== null && holdsWhatWasStaged(ws, operation, moving.old);
  }

  /** The index and the files of the operation's own worktree. `moving` is the update of what it has checked out. */
  private async local(local: LocalEffects, worktree: Worktree, moving: RefUpdate | undefined): Promise<OwnFiles> {
    const { ws } = this;
    const was = this.operation.refs.find(({ ref }) => ref === moving?.ref);
    const hasGrown = moving && moving.old !== was?.new;
    const trees = local.trees && {
      before: hasGrown ? await ws.store.treeOf(moving.old) : local.trees.after,
      after: local.trees.before,
    };
    const isItsOwnBranch = (await updatesOfFiles(ws, this.operation)).some(({ ref }) => ref === moving?.ref);
    if (trees && moving?.old && isItsOwnBranch && local.first.length + local.last.length === 0)
      trees.before = await treeStillStaged(ws, worktree, moving.old, trees.before);
    const first = await this.fromNow(worktree, local.last.map(reversed));
    let last = local.first.map(reversed);
    if (!trees)
      return this.finished(
        worktree,
        { first: [...first, ...(await this.fromNow(worktree, last))], last: [] },
        joinBatches(),
      );

    // Changes that the operation threw away go back onto clean files.
    const covered = new Set(pathsOf(first));
    const open = pathsOf(last).filter((path) => !covered.has(path));
    const cleaned = await transitionsToClean(ws, worktree, trees.before, open);
    const dirty = new Set(
      await this.changedSince(
        worktree,
        cleaned.map((each) => ({ ...each, before: each.after })),
      ),
    );
    appendAll(
      first,
      cleaned.filter(({ path }) => dirty.has(path)),
    );
    last = transitions(
      await cleanStates(ws, worktree, trees.after, pathsOf(last)),
      new Map(last.map(({ path, after }) => [path, after])),
    );
    const { autostash, dryRun } = this.how;
    const mayStash = autostash && first.length + last.length === 0;
    const hint = 'Commit or stash them, then try again.';
    const move =
      this.objections.length && !this.how.force
        ? joinBatches()
        : await planWorktreeUpdate(ws, worktree, trees, { autostash: mayStash, dryRun, cleaned: pathsOf(first), hint });
    return this.finished(worktree, { first, trees, last }, move);
  }

  private finished({ id }: Worktree, local: LocalEffects, move: EffectBatch): OwnFiles {
    return {
      local,
      own: joinBatches({ first: pathsEffect(id, local.first) }, move, { first: pathsEffect(id, local.last) }),
    };
  }

  /** The same changes, starting from what is really there, so that inverting them in turn loses nothing. */
  private async fromNow(worktree: Worktree, paths: readonly PathTransition[]): Promise<PathTransition[]> {
    await this.changedSince(worktree, paths);
    const current = await currentStates(this.ws, worktree, pathsOf(paths));
    return transitions(current, new Map(paths.map(({ path, after }) => [path, after]))).map((each) =>
      each.after.file === undefined ? { ...each, before: { ...each.before, file: undefined } } : each,
    );
  }

  private async changedSince(worktree: Worktree, paths: readonly PathTransition[]): Promise<string[]> {
    const current = await currentStates(this.ws, worktree, pathsOf(paths));
    const same = await matchingFiles(
      this.ws,
      worktree,
      current,
      new Map(paths.map(({ path, before }) => [path, before.file])),
    );
    const changed = pathsOf(
      paths.filter(
        ({ path, before }) =>
          !same.has(path) ||
          !sameIndexState({ entries: before.entries }, { entries: current.get(path)?.entries ?? [] }),
      ),
    );
    if (changed.length) this.objections.push(`your newer changes to ${listed(changed)} would be replaced`);
    return changed;
  }
}
