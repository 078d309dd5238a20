import type { Git } from './process.ts';

export async function rerere(git: Git, ...args: string[]): Promise<void> {
  await git.with({ GIT_LITERAL_PATHSPECS: '1' }).run(['rerere', ...args], { shielded: true });
}
