/** For tests that compare git-replant with git. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PROJECT } from './repo.ts';

/** One section of the manual's page of differences. */
export function differencesUnder(heading) {
  const sections = readFileSync(join(PROJECT, 'docs', 'differences.md'), 'utf8').split(/^#+ /m);
  const section = sections.find((each) => each.startsWith(`${heading}\n`));
  if (section === undefined) throw new Error(`docs/differences.md has no section "${heading}"`);
  return section;
}

/** Commits the files with exactly these bytes, which `git commit` would clean or convert. */
export function rawCommit(repo, { author = 'Ann', headers = '', message, files }) {
  if (files) repo.write(files).git('add', '-A');
  const [tree, parent] = repo.sh('git write-tree; git rev-parse HEAD').split('\n');
  const people = `author ${author} <a@example.com> 1500000000 +0530\ncommitter X <x@example.com> 1500000000 +0000\n`;
  const input = `tree ${tree}\nparent ${parent}\n${people}${headers}\n${message}`;
  repo.sh('git update-ref HEAD "$(git hash-object -t commit -w --literally --stdin)"', { input });
  return repo;
}
