import type { ConflictSession } from '../../../src/app/conflicts/conflict-session.ts';
import type { Conflict } from '../../../src/model/conflict.ts';
import { loadGrammars } from '../../widgets/text/highlight.ts';
import type { Contents } from './state.ts';

export async function readContents(
  conflictSession: ConflictSession,
  conflict: Conflict | undefined,
): Promise<Contents | undefined> {
  const { reader } = conflictSession;
  if (!conflict || !reader) return undefined;
  const [file] = await Promise.all([conflictSession.read(conflict), loadGrammars()]);
  if (file?.hunks.length) return { file, texts: {}, choices: [] };
  return { file, texts: await reader.stageTexts(conflict), choices: await reader.choices(conflict) };
}
