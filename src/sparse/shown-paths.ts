/** What the operation log says of the paths outside the cone that resets and repairs made visible on purpose. */
import type { PathTransition } from '../model/effects.ts';
import { addTo } from '../model/lists.ts';
import { sameEntry, type IndexEntry } from '../model/objects.ts';
import { OperationLog, type LoggedOperation, type ShownWork } from '../storage/operation-log.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { Disk } from '../worktree/disk.ts';
import type { Move } from './head-moves.ts';

interface Touch {
  operation: LoggedOperation;
  transition: PathTransition;
  /** The operation has been undone, or is an undo or a redo itself. */
  isCancelled: boolean;
}

export interface Recovery {
  shown: ShownWork;
  /** What the index held for the path then. */
  entry: IndexEntry | undefined;
}

export class ShownPaths {
  /** By path, newest first. */
  private readonly touches = new Map<string, Touch[]>();

  constructor(private readonly ws: Workspace) {
    for (const { operation, undone } of new OperationLog(ws.repo).standing(() => undefined)) {
      if (operation.worktree !== ws.repo.here.id || !operation.local) continue;
      const isCancelled = undone || operation.inverts !== undefined;
      for (const transition of [...operation.local.first, ...operation.local.last].reverse())
        addTo(this.touches, transition.path, { operation, transition, isCancelled });
    }
  }

  /** Whether the entry is as the last operation on its path left it, without its skip-worktree bit. */
  isShown(entry: IndexEntry): boolean {
    const [latest] = this.touches.get(entry.path) ?? [];
    if (!latest) return false;
    const { before, after } = latest.transition;
    // Undoing a repair brings the damage back, so it does not count as showing the path on purpose.
    const isDamageRestored =
      latest.operation.kind === 'undo' && before.flag === 'skip' && sameEntry(before.entries[0], after.entries[0]);
    return after.flag !== 'skip' && !isDamageRestored && sameEntry(after.entries[0], entry);
  }

  /** The paths whose last operation brought work into view, and did not stage it. */
  get recovered(): Map<string, Recovery> {
    const recovered = new Map<string, Recovery>();
    for (const path of this.touches.keys()) {
      const [latest] = this.standing(path);
      if (!latest?.operation.shown || latest.transition.after.flag === 'skip') continue;
      recovered.set(path, { shown: latest.operation.shown, entry: latest.transition.after.entries[0] });
    }
    return recovered;
  }

  /** Whether the file is on disk because work in it was brought into view. */
  holdsRecoveredWork(path: string): boolean {
    const visible = this.standing(path);
    const hiddenAt = visible.findIndex(({ transition }) => transition.after.flag === 'skip');
    return visible.slice(0, hiddenAt < 0 ? undefined : hiddenAt).some(({ operation }) => operation.shown);
  }

  /** Whether the doctor has brought back what this reset hid. What the user did with it then is their own choice. */
  wasRecovered(path: string, reset: Move, later: readonly Move[]): boolean {
    const touches = this.standing(path);
    const repair = touches.find(({ operation: { kind, shown, time } }) => {
      return kind === 'repair' && time >= reset.time && (shown?.from.includes(reset.from) ?? true);
    });
    if (!repair) return false;
    // git hides a deletion again whenever it applies the patterns, as in a switch. That is nobody's choice.
    const isOpenDeletion = repair === touches[0] && repair.operation.shown && repair.transition.after.file === null;
    return !isOpenDeletion || later[0]?.kind === 'reset' || new Disk(this.ws.repo.here).stat(path) !== undefined;
  }

  private standing(path: string): Touch[] {
    return (this.touches.get(path) ?? []).filter(({ isCancelled }) => !isCancelled);
  }
}
