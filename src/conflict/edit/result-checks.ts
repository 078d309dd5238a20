/** Quick checks on a whole file that a resolution would give. */
import type { Side } from '../../model/merge.ts';
import { withoutBom } from '../../text/lines.ts';

function parsesAsJson(text: string): boolean {
  try {
    JSON.parse(withoutBom(text));
    return true;
  } catch {
    return false;
  }
}

/** A check counts only where both sides pass it. */
export function problemsOf(path: string, result: string, { onto, commit }: Record<Side, string>): string[] {
  const wasJson = path.endsWith('.json') && parsesAsJson(onto) && parsesAsJson(commit);
  return wasJson && !parsesAsJson(result) ? ['it no longer parses as JSON'] : [];
}
