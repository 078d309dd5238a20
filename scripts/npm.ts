import { Repo } from '#test-support/repo';

/** Runs npm with the user's own environment, which knows the way to the registry. Gives what it printed. */
export function npm(directory: string, ...args: string[]): string {
  return new Repo(directory, process.env).run('npm', [...args, '--silent'], { timeout: 0 }).stdout.trim();
}
