/** Carries out one effect, or takes it back. */
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { writeAtomically } from '../git/files.ts';
import { switchTrees } from '../git/index-file.ts';
import { writeMarker } from '../git/markers.ts';
import { gitFailure, type Git } from '../git/process.ts';
import { readReflog } from '../git/reflog.ts';
import { setHead } from '../git/refs.ts';
import type { Worktree } from '../git/repository.ts';
import { findWorktree, headOf } from '../git/worktrees.ts';
import { reversed, type Effect, type SettingChange } from '../model/effects.ts';
import { sameHead } from '../model/refs.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { addScratch, removeScratch } from '../worktree/scratch.ts';
import { takeBackPaths, takeBackSwitch, writePaths } from '../worktree/write-paths.ts';
import type { Journal } from './journal.ts';

const NO_SUCH_SETTING = 5;

export class Effects {
  readonly git: Git;

  constructor(
    private readonly ws: Workspace,
    private readonly journal: Journal,
  ) {
    this.git = this.watched(ws.git);
  }

  /** Apart from a switch, applying an effect twice does no harm. */
  async apply(effect: Effect): Promise<void> {
    const { repo } = this.ws;
    switch (effect.kind) {
      case 'record': {
        const path = join(repo.commonDir, effect.path);
        return effect.after === null ? rmSync(path, { force: true }) : writeAtomically(repo, path, effect.after);
      }
      case 'setting':
        return this.changeSetting(effect);
      case 'stash':
        if ((await readReflog(this.git, 'refs/stash')).some(({ oid }) => oid === effect.commit)) return;
        return void (await this.git.run(
          ['update-ref', '--create-reflog', '-m', effect.message, 'refs/stash', effect.commit],
          { shielded: true },
        ));
      case 'scratch':
        if (effect.after === null) return removeScratch(repo, effect.worktree);
        return addScratch(repo, this.git, effect.worktree, effect.owner, effect.after);
    }
    const worktree = await this.worktree(effect.worktree);
    if (!worktree) return;
    switch (effect.kind) {
      case 'switch':
        return switchTrees(worktree.git, effect.before, effect.after);
      case 'paths':
        return writePaths(this.ws, worktree, effect.paths);
      case 'marker':
        return writeMarker(repo, worktree, effect.name, effect.after);
      case 'head':
        if (sameHead(await headOf(repo, worktree), effect.before))
          await setHead(worktree.git, effect.after, effect.message);
    }
  }

  /** Safe however far each effect got. Gives the files that were left alone because somebody has changed them since. */
  async takeBack(effects: readonly Effect[]): Promise<string[]> {
    const discarded = new Set(effects.flatMap((effect) => (effect.kind === 'scratch' ? effect.worktree : [])));
    const kept: string[] = [];
    for (const effect of effects.toReversed()) {
      if (effect.kind === 'record' || effect.kind === 'stash') continue;
      if (effect.kind !== 'scratch' && 'worktree' in effect && discarded.has(effect.worktree)) continue;
      if (effect.kind !== 'switch' && effect.kind !== 'paths') {
        await this.apply(reversed(effect.kind === 'head' ? { ...effect, message: 'replant: taken back' } : effect));
        continue;
      }
      const worktree = await this.worktree(effect.worktree);
      if (worktree?.root === undefined) continue;
      const { ws } = this;
      kept.push(
        ...(await (effect.kind === 'paths'
          ? takeBackPaths(ws, worktree, effect.paths)
          : takeBackSwitch(ws, worktree, effect))),
      );
    }
    return [...new Set(kept)];
  }

  private watched(git: Git): Git {
    return git.watchedBy((pid) => this.journal.noteGit(pid));
  }

  private async worktree(id: string): Promise<Worktree | undefined> {
    const found = await findWorktree(this.ws.repo, id);
    return found && existsSync(found.gitDir) ? { ...found, git: this.watched(found.git) } : undefined;
  }

  private async changeSetting({ key, after }: SettingChange): Promise<void> {
    const config = (...args: string[]): string[] => ['config', '--local', ...args];
    const unset = await this.git.attempt(config('--unset-all', '--', key), { shielded: true });
    if (unset.code !== 0 && unset.code !== NO_SUCH_SETTING) throw gitFailure('config', unset);
    for (const value of after) await this.git.run(config('--add', '--', key, value), { shielded: true });
  }
}
