/** What git cherry-pick makes of a history, in a form that a replay can be compared with. */

const withoutLabels = (text) => text.replace(/^([<|>]{7,}) .*$/gm, '$1');

/** The index and the files, with the sides' labels taken out of names and markers. */
export function staged(repo) {
  const entries = repo
    .git('ls-files', '--stage')
    .split('\n')
    .filter(Boolean)
    .map((line) => /^(\d+) (\w+) (\d)\t(.*)$/.exec(line).slice(1));
  return entries
    .map(([mode, oid, stage, path]) => {
      const content = stage === '0' ? oid : withoutLabels(repo.show(oid));
      const onDisk =
        stage !== '0' && mode.startsWith('100')
          ? withoutLabels(repo.run('sh', ['-c', '[ ! -f "$0" ] || cat "$0"', path]).stdout)
          : '';
      return { path: path.replace(/~.*/, '~'), mode, stage, content, onDisk };
    })
    .sort((a, b) => (a.path + a.stage).localeCompare(b.path + b.stage));
}

/** The tree after each pick, and what is staged at the first conflict. */
export function cherryPicks(repo, onto, range, strategy = []) {
  const trees = [];
  repo.git('checkout', '-qf', '--detach', onto);
  for (const commit of repo.git('rev-list', '--reverse', range).split('\n')) {
    const { code } = repo.run(
      'git',
      ['cherry-pick', '--allow-empty', '--allow-empty-message', '--keep-redundant-commits', ...strategy, commit],
      { code: null },
    );
    // git itself gives up on a few combinations of directory renames.
    if (code !== 0) return { trees, conflict: staged(repo), hasCrashed: code !== 1 };
    trees.push(repo.rev('HEAD^{tree}'));
  }
  return { trees };
}
