import { gitErrorText, type Git } from './process.ts';

/** `rewrites` has an old and a new id on each line. Gives git's complaint if it fails. */
export async function copyNotes(git: Git, rewrites: Buffer): Promise<string | undefined> {
  const { code, stderr } = await git.attempt(['notes', 'copy', '--for-rewrite=rebase'], {
    input: rewrites,
    shielded: true,
  });
  return code === 0 ? undefined : gitErrorText(stderr);
}
