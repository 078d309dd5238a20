/** A waiting stop, for the conflict screen to look at and to change. */
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { byteText, hasMarkers } from '../conflict/model/markers.ts';
import { diskPath, ifExists } from '../git/files.ts';
import { runMergetool } from '../git/user-programs.ts';
import { hasHunks, type Choice, type Conflict, type HunkView, type Remedy } from '../model/conflict.ts';
import { ReplantError } from '../model/errors.ts';
import { withTerminal } from '../model/progress.ts';
import type { StopSummary } from '../model/report.ts';
import { stopTrouble } from '../stop/conclude.ts';
import { forgetRemembered, resolve, unresolve, type Resolved } from '../resolve/apply-choices.ts';
import { wholeFile } from '../resolve/decisions.ts';
import { readStop, requireStop, type Stop } from '../storage/stop-file.ts';
import { StopView } from '../resolve/stop-view.ts';
import { Disk } from '../worktree/disk.ts';
import { editFile } from './editor.ts';
import { describeStop, stopAdvice } from './reports/replay-reports.ts';
import type { Session } from './session.ts';

export interface FileDetail {
  hunks: HunkView[];
  /** It has hunks, and is too large to show them. */
  isTooLarge: boolean;
  /** It has been edited, and no hunk is left. */
  isEdited: boolean;
}

export class ConflictSession {
  readonly at: StopSummary;
  private readonly history: Resolved[] = [];

  private constructor(
    private readonly session: Session,
    private readonly stop: Stop,
    private readonly view: StopView | undefined,
    /** Why the stop cannot go on as it is. */
    readonly trouble: ReplantError | undefined,
  ) {
    this.at = describeStop(stop);
  }

  static async open(session: Session): Promise<ConflictSession> {
    const { ws } = session;
    const stop = requireStop(ws.repo.here);
    const trouble = await stopTrouble(ws, stop);
    return new ConflictSession(session, stop, trouble ? undefined : await StopView.open(ws, stop), trouble);
  }

  get worktree(): string | undefined {
    return this.view?.place.root;
  }

  get canUndo(): boolean {
    return this.history.length > 0;
  }

  advice(open: number): { why: string; todo: string } {
    return stopAdvice(this.stop, open);
  }

  /** Whether another window has gone on from this stop, or wiped it. */
  async isOutdated(): Promise<boolean> {
    const now = readStop(this.session.ws.repo.here);
    if (now?.halt.step.id !== this.stop.halt.step.id || now.scratch !== this.stop.scratch) return true;
    if (this.view) this.view.stop = now;
    return (await stopTrouble(this.session.ws, now))?.message !== this.trouble?.message;
  }

  /** Changes whenever the index, HEAD, the stop or this file does. It starts no process. */
  fingerprint(path: string | undefined): string {
    const { here } = this.session.ws.repo;
    const { gitDir, root } = this.view?.place ?? here;
    const files = [
      join(gitDir, 'index'),
      join(gitDir, 'HEAD'),
      join(here.gitDir, 'replant', 'stop.json'),
      ...(path && root ? [diskPath(root, path)] : []),
    ];
    return files
      .map((file) => ifExists(() => statSync(file)))
      .map((stats) => `${stats?.mtimeMs} ${stats?.size}`)
      .join();
  }

  async conflicts(): Promise<Conflict[]> {
    return (await this.view?.conflicts()) ?? [];
  }

  async detail(conflict: Conflict): Promise<FileDetail | undefined> {
    const [working] = (await this.view?.files.texts([conflict])) ?? [];
    if (!working || !this.view) return undefined;
    const hunks = working.replacesFile ? [] : ((await this.view.files.withHunks([conflict]))[0]?.hunks ?? []);
    return {
      hunks,
      isEdited: working.replacesFile,
      isTooLarge: !working.replacesFile && hunks.length === 0 && working.document.hunks.length > 0,
    };
  }

  /** Every choice that decides the whole conflict at once. */
  async fileChoices(conflict: Conflict): Promise<Pick<Choice, 'label' | 'remedy'>[]> {
    const [{ choices } = conflict] = (await this.view?.files.withHunks([conflict])) ?? [];
    const sides = hasHunks(conflict) && conflict.stages.length ? (['onto', 'commit'] as const) : [];
    return [
      ...choices,
      ...sides.map((side) => ({
        label: `take the whole file of ${this.at.sides[side]}`,
        remedy: wholeFile(conflict, side),
      })),
    ];
  }

  /** These give the warnings. */
  decide(conflict: Conflict, remedy: Remedy, hunk?: number): Promise<string[]> {
    return this.changing((view) =>
      resolve(view, [{ conflict, remedy: 'hunks' in remedy ? { ...remedy, only: hunk } : remedy }]),
    );
  }

  forget(conflict: Conflict): Promise<string[]> {
    return this.changing((view) => forgetRemembered(view, conflict.paths));
  }

  async undo(): Promise<string[]> {
    const last = this.history.at(-1);
    const warnings = last ? await this.changing((view) => unresolve(view, last)) : [];
    this.history.splice(-2);
    return warnings;
  }

  hasMarkersOnDisk(path: string): boolean {
    const file = this.view && new Disk(this.view.place).read(path);
    return !!file && hasMarkers(byteText(file.data), this.stop.halt.merge.labels);
  }

  /** Gives whether the file was changed. */
  async edit(session: Session, path: string, line: number | undefined): Promise<boolean> {
    const { place } = this.requireView();
    const before = new Disk(place).read(path)?.data;
    await editFile(session, place.git, join(place.root, path), line);
    return !(new Disk(place).read(path)?.data.equals(before ?? Buffer.alloc(0)) ?? true);
  }

  async mergetool({ watch }: Session, path: string): Promise<void> {
    const { git } = this.requireView().place;
    const isResolved = await withTerminal(watch, () => runMergetool(git, path));
    if (!isResolved) throw new ReplantError(`git mergetool did not resolve ${path}`, 'merge.tool chooses the program.');
  }

  private requireView(): StopView {
    if (this.view) return this.view;
    throw this.trouble ?? new Error('missing stop');
  }

  private changing(change: (view: StopView) => Promise<Resolved>): Promise<string[]> {
    return this.session.locked(async () => {
      if (await this.isOutdated())
        throw new ReplantError('the stop has changed in another window', 'Look at it again.');
      const resolved = await change(this.requireView());
      this.history.push(resolved);
      return resolved.warnings;
    });
  }
}
