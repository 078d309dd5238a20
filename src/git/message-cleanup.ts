import { fromBytes } from '../text/bytes.ts';
import type { Repository } from './repository.ts';

/** As `git commit` cleans a message that no editor has seen. */
export async function cleanedMessage({ git, config }: Repository, text: string): Promise<string> {
  const mode = config.get('commit.cleanup');
  if (mode === 'verbatim') return text;
  return fromBytes(await git.run(['stripspace', ...(mode === 'strip' ? ['--strip-comments'] : [])], { input: text }));
}
