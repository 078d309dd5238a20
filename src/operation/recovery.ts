/** Settles a transaction that was cut short: forwards if any ref has moved, and backwards otherwise. */
import { rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { diskPath, ifExists } from '../git/files.ts';
import { prepareTransaction } from '../git/ref-transaction.ts';
import type { Repository } from '../git/repository.ts';
import { ReplantError } from '../model/errors.ts';
import { shortRefName } from '../model/refs.ts';
import { listed } from '../text/display.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { Effects } from './apply-effect.ts';
import { Journal, type GitCall, type Interrupted } from './journal.ts';
import { KEEP_REF } from './keep.ts';
import { isRunning } from './processes.ts';

const PATIENCE_MILLISECONDS = 30_000;
/** A git takes its locks as it starts. File times are coarser than the clock, hence the margin before. */
const LOCK_WINDOW = { before: 50, after: 2000, perRef: 5 };

export interface Recovery {
  finished: boolean;
  /** What happened, for the user. */
  message: string;
}

/** Our gits are shielded from the signal that ended us, and may still be at work. */
async function waitForGits(calls: readonly GitCall[]): Promise<void> {
  const deadline = Date.now() + PATIENCE_MILLISECONDS;
  for (const { pid, birth } of calls) {
    while (isRunning(pid, birth)) {
      if (Date.now() > deadline) {
        throw new ReplantError(
          `a git that an interrupted operation started is still running (process ${pid})`,
          'Wait for it to end, or end it, then try again.',
        );
      }
      await sleep(20);
    }
  }
}

/** Only locks on what the transaction writes, and only those made just as one of its gits started. */
function removeOwnLocks({ commonDir }: Repository, { transaction, calls }: Interrupted): void {
  const { first, last, refs } = transaction;
  const worktrees = new Set([
    '',
    ...[...first, ...last].flatMap((effect) => ('worktree' in effect ? effect.worktree : [])),
  ]);
  const own = [...worktrees].flatMap((id) =>
    ['index', 'HEAD', 'reftable/tables.list'].map((name) => (id ? join('worktrees', id, name) : name)),
  );
  const latest = LOCK_WINDOW.after + LOCK_WINDOW.perRef * refs.length;
  for (const name of [...own, ...refs.map(({ ref }) => ref), KEEP_REF, 'refs/stash', 'packed-refs', 'config']) {
    const path = diskPath(commonDir, `${name}.lock`);
    const stats = ifExists(() => statSync(path));
    const made = stats && (stats.birthtimeMs || stats.mtimeMs);
    const isOurs = made && calls.some(({ time }) => made >= time - LOCK_WINDOW.before && made <= time + latest);
    if (isOurs) rmSync(path, { force: true });
  }
}

/** The caller holds the lock. Undefined where nothing was interrupted. */
export async function recover(ws: Workspace, { mayRemoveLocks = false } = {}): Promise<Recovery | undefined> {
  const journal = new Journal(ws.repo);
  const interrupted = journal.read();
  if (!interrupted) return undefined;
  const { title, first, refs, last } = interrupted.transaction;
  await waitForGits(interrupted.calls);
  if (mayRemoveLocks) removeOwnLocks(ws.repo, interrupted);
  await ws.refresh();

  const effects = new Effects(ws, journal);
  const valueOf = (ref: string): string | null => ws.refs.get(ref)?.oid ?? null;
  const reachedRefs = interrupted.started === first.length;
  const finished = interrupted.committed || (reachedRefs && refs.some((update) => valueOf(update.ref) === update.new));
  let leftAlone: string[];
  if (finished) {
    const pending = interrupted.committed ? [] : refs.filter((update) => valueOf(update.ref) !== update.new);
    const movable = pending.filter((update) => valueOf(update.ref) === update.old);
    if (movable.length) await (await prepareTransaction(effects.git, movable, title)).commit();
    for (const effect of last) await effects.apply(effect);
    leftAlone = pending.filter((update) => !movable.includes(update)).map(({ ref }) => shortRefName(ref));
  } else leftAlone = await effects.takeBack(first.slice(0, interrupted.started));
  journal.end();
  await ws.refresh();
  const how = finished ? 'finished' : 'rolled back; nothing of it remains';
  const except = leftAlone.length ? `. Changed since, and left alone: ${listed(leftAlone)}` : '';
  return { finished, message: `the interrupted "${title}" was ${how}${except}` };
}
