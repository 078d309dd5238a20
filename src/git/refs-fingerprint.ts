/** A cheap way to notice that another program has changed the refs, HEAD, the index or the settings. */
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { ifExists } from './files.ts';
import type { Repository } from './repository.ts';

/** git writes a ref by renaming a file into its directory, which changes that directory's time. */
function directoriesUnder(directory: string): string[] {
  const entries = ifExists(() => readdirSync(directory, { withFileTypes: true })) ?? [];
  const inner = entries.filter((entry) => entry.isDirectory()).map(({ name }) => join(directory, name));
  return [directory, ...inner.flatMap(directoriesUnder)];
}

/** Changes whenever one of the files does. It starts no process. */
export function fingerprintOf(files: readonly (string | Buffer)[]): string {
  const stats = files.map((file) => ifExists(() => statSync(file)));
  return stats.map((each) => `${each?.mtimeMs} ${each?.size} ${each?.ino}`).join();
}

export function refsFingerprint({ commonDir, here: { gitDir } }: Repository): string {
  return fingerprintOf([
    ...['packed-refs', 'config', 'reftable/tables.list', 'replant/deleted-branches.json'].map((name) =>
      join(commonDir, name),
    ),
    ...['HEAD', 'index', 'reftable/tables.list', 'replant/stop.json'].map((name) => join(gitDir, name)),
    ...['refs/heads', 'refs/remotes'].flatMap((name) => directoriesUnder(join(commonDir, name))),
  ]);
}
