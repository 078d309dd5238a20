/** Which paths pass through a filter on their way into git or out of it. */
import { records, terminated } from '../text/bytes.ts';
import type { Config } from './config.ts';
import type { Git } from './process.ts';

/** The configured drivers that may drop bytes. Git LFS keeps all that it takes out. */
export function lossyDrivers(config: Config): Set<string> {
  const names = ['clean', 'process'].flatMap((variable) => config.subsections('filter', variable));
  return new Set(names.filter((name) => name !== 'lfs'));
}

/** The configured drivers that run when a file is checked out. */
export function smudgeDrivers(config: Config): Set<string> {
  return new Set(['smudge', 'process'].flatMap((variable) => config.subsections('filter', variable)));
}

export async function pathsFilteredBy(
  git: Git,
  drivers: ReadonlySet<string>,
  paths: readonly string[],
): Promise<string[]> {
  if (drivers.size === 0 || paths.length === 0) return [];
  // Each answer is the path, the attribute and its value.
  const fields = records(await git.run(['check-attr', '--stdin', '-z', 'filter'], { input: terminated(paths) }));
  return fields.filter((_, n) => n % 3 === 0 && drivers.has(fields[n + 2] ?? ''));
}
