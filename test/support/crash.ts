/** Kills the next command once the branch has moved. */
export function crashWhenMoving(repo, branch) {
  const kill = 'kill -9 $(ls .git/replant/locks | cut -d_ -f1)';
  const isDue = `[ $1 = committed ] && grep -q refs/heads/${branch} && rm ../armed 2> /dev/null`;
  repo.script('.git/hooks/reference-transaction', `if ${isDue}; then ${kill}; fi`);
  return repo.write({ '../armed': '' });
}
