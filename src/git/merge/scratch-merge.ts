import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Oid } from '../../model/objects.ts';
import { readText } from '../files.ts';
import { unmergedEntries, writeTree } from '../index-file.ts';
import type { Quarantine } from '../objects/quarantine.ts';
import { gitFailure } from '../process.ts';
import type { Repository } from '../repository.ts';
import { driversAsUnderGit } from './drivers.ts';
import type { MergeOutput } from './output.ts';
import { QUARANTINE_CONFIG } from './settings.ts';

const QUIET_CONFIG = {
  ...QUARANTINE_CONFIG,
  'core.sparseCheckout': 'true',
  'core.sparseCheckoutCone': 'false',
  'core.splitIndex': 'false',
  'index.sparse': 'false',
  'rerere.enabled': 'false',
  'submodule.recurse': 'false',
  'merge.verifySignatures': 'false',
  'merge.autoStash': 'false',
};

/**
 * For gits whose merge-tree has no -X: runs `git merge` in a throwaway worktree that is not registered,
 * and that checks out only the .gitattributes files. `git merge` has no typed messages, so there are no notes.
 */
export async function mergeInScratchWorktree(
  repo: Repository,
  quarantine: Quarantine,
  [onto, commit]: readonly [Oid, Oid],
  strategyOptions: readonly string[],
): Promise<MergeOutput> {
  const directory = mkdtempSync(join(quarantine.directory, 'merge-'));
  const [gitDir, root] = [join(directory, 'git'), join(directory, 'files')];
  try {
    mkdirSync(join(gitDir, 'info'), { recursive: true });
    mkdirSync(root);
    writeFileSync(join(gitDir, 'commondir'), `${repo.commonDir}\n`);
    writeFileSync(join(gitDir, 'HEAD'), `${onto}\n`);
    writeFileSync(join(gitDir, 'info', 'sparse-checkout'), '.gitattributes\n');
    const env = { GIT_DIR: gitDir, GIT_WORK_TREE: root, GIT_INDEX_FILE: undefined, GIT_COMMON_DIR: undefined };
    const identity = { 'user.name': 'git-replant', 'user.email': 'git-replant@localhost' };
    const git = quarantine.git.with(env, root).configured({
      // Here git would miss those that the user includes by the repository's path or branch.
      ...repo.config.inSections(['merge', 'diff']),
      ...QUIET_CONFIG,
      ...identity,
      ...driversAsUnderGit(repo, root),
      'core.hooksPath': join(directory, 'none'),
    });

    await git.run(['read-tree', '--reset', '-u', 'HEAD']);
    const flags = ['--no-commit', '--no-ff', '--no-stat', '--allow-unrelated-histories', '--strategy=ort'];
    const options = strategyOptions.map((option) => `--strategy-option=${option}`);
    const result = await git.attempt(['merge', ...flags, ...options, commit]);
    if (result.code === 0) return { clean: true, tree: await writeTree(git), stages: [], notes: [] };
    const tree = readText(join(gitDir, 'AUTO_MERGE'))?.trim();
    if (result.code !== 1 || !tree) throw gitFailure('merge', result);
    return { clean: false, tree, stages: await unmergedEntries(git), notes: [] };
  } finally {
    rmSync(directory, { recursive: true, force: true });
  }
}
