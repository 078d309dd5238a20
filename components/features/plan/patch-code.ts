import type { DiffLine } from '../../../src/conflict/edit/line-diff.ts';
import { toByteText } from '../../../src/text/bytes.ts';
import { count } from '../../../src/text/display.ts';
import type { CodeLine } from '../../widgets/code/code-rows.ts';
import { diffCodeLines } from '../../widgets/code/diff-lines.ts';

/** Comparing words is slow, and keys would wait for it. */
const MOST_LINES = 1500;
const KINDS: Record<string, DiffLine['kind'] | undefined> = { ' ': 'same', '+': 'added', '-': 'removed' };
const TELLING_HEADER = /^(?:new file|deleted file|rename from|new mode|Binary files|\\)/;

/** git's patch as lines of code, with each file under its name. */
export function patchCode(patch: string): CodeLine[] {
  const all = patch ? patch.split('\n') : [];
  const lines: CodeLine[] = [];
  let path = '';
  let hunk: DiffLine[] | undefined;
  const remark = (text: string, tone: CodeLine['remark']): void => {
    lines.push(...diffCodeLines(hunk?.splice(0) ?? []).map((line) => ({ ...line, path })));
    lines.push({ gutter: [], text, remark: tone });
  };
  for (const text of all.slice(0, MOST_LINES)) {
    const kind = KINDS[text.charAt(0) || ' '];
    if (text.startsWith('diff --git ')) {
      if (lines.length) remark('', 'faint');
      hunk = undefined;
      path = /^.* "?b\/(.*?)"?$/.exec(text)?.[1] ?? '';
      remark(path, 'strong');
    } else if (text.startsWith('@@')) {
      remark(text, 'accent');
      hunk = [];
    } else if (hunk && kind) hunk.push({ kind, text: toByteText(`${text.slice(1)}\n`), index: hunk.length });
    else if (TELLING_HEADER.test(text)) remark(text, 'faint');
  }
  remark(all.length > MOST_LINES ? `and ${count(all.length - MOST_LINES, 'more line')}` : '', 'faint');
  return lines;
}
