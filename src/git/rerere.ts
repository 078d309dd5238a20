import type { Git } from './process.ts';

export async function rerere(git: Git, ...args: string[]): Promise<void> {
  await git.withLiteralPaths().run(['rerere', ...args], { shielded: true });
}
