/** A patch as git prints it, for a `CodePane`: the message, a list of the files, and each file's changes. */
import type { DiffLine } from '../../../src/conflict/edit/line-diff.ts';
import { toByteText } from '../../../src/text/bytes.ts';
import type { Symbols } from '../../../src/text/symbols.ts';
import type { CodeSource } from './code-pane.tsx';
import type { CodeLine } from './code-rows.ts';
import { diffCodeLines } from './diff-lines.ts';

/** The rest of a longer patch is left to the screen that shows a whole commit. */
const MOST_LINES = 3000;
const KINDS: Record<string, DiffLine['kind'] | undefined> = { ' ': 'same', '-': 'removed', '+': 'added' };

interface FilePatch {
  path: string;
  /** Such as that it is new, or binary. */
  notes: string[];
  hunks: { heading: string; lines: DiffLine[] }[];
}

function parseFile(text: string): FilePatch {
  const [header = '', ...hunks] = text.split(/^(?=@@ )/m);
  const named = /^(?:\+\+\+ "?b\/|rename to "?)(.*?)"?\t?$/m.exec(header) ?? /^--- "?a\/(.*?)"?\t?$/m.exec(header);
  const path = named?.[1] ?? /"?b\/(.*?)"?\n/.exec(header)?.[1] ?? '';
  const notes = [...header.matchAll(/^(new file|deleted file|Binary|rename from .*|new mode .*)/gm)].map(
    ([note]) => note,
  );
  return {
    path,
    notes,
    hunks: hunks.map((hunk) => {
      const [heading = '', ...body] = hunk.split('\n');
      const lines = body.flatMap((line, index) => {
        const kind = KINDS[line.charAt(0)];
        return kind ? [{ kind, index, text: toByteText(`${line.slice(1)}\n`) }] : [];
      });
      return { heading, lines };
    }),
  };
}

function remark(text: string, slot: CodeLine['remark'], gutter: CodeLine['gutter'] = []): CodeLine {
  return { gutter, text, remark: slot };
}

function summaryOf({ path, notes, hunks }: FilePatch): CodeLine {
  const amountOf = (kind: DiffLine['kind']): number =>
    hunks.reduce((sum, { lines }) => sum + lines.filter((line) => line.kind === kind).length, 0);
  const counts: CodeLine['gutter'] = [
    [`+${amountOf('added')}`.padStart(4), 'good'],
    [` -${amountOf('removed')}`.padEnd(6), 'bad'],
  ];
  return remark(notes.length ? `${path} (${notes.join(', ')})` : path, 'strong', counts);
}

/** `facts` come first. */
export function patchSource(patch: string, facts: readonly CodeLine[], { horizontal, more }: Symbols): CodeSource {
  const files = patch
    .split(/^(?=diff --git )/m)
    .filter((part) => part.startsWith('diff --git '))
    .map(parseFile);
  const lines = [...facts, ...files.map(summaryOf)];
  for (const { path, hunks } of files) {
    for (const { heading, lines: diff } of hunks) {
      if (lines.length > MOST_LINES) break;
      const [, start, enclosing = ''] = /\+(\d+).*?@@(.*)/.exec(heading) ?? [];
      lines.push(remark(`${path}:${start}${enclosing}`.slice(0, 200), 'accent', [[`${horizontal} `, 'accent']]));
      lines.push(...diffCodeLines(diff.slice(0, MOST_LINES)).map((line) => ({ ...line, path })));
    }
  }
  if (lines.length > MOST_LINES) lines.splice(MOST_LINES, Infinity, remark(`${more} and more`, 'faint'));
  return { path: '', length: lines.length, lineAt: (index) => lines[index] as CodeLine };
}
