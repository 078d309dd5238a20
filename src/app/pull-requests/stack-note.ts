/**
 * The list of the stack in a request's body. It stands between two comments, and the first holds a checksum, so that
 * a list which a person has edited is never overwritten.
 */
import { createHash } from 'node:crypto';

export interface NoteEntry {
  number: number;
  branch: string;
  /** The request that it stands on. */
  parent: number | undefined;
}

const START = '<!-- git-replant stack';
const END = '<!-- git-replant end -->';
const NOTE = new RegExp(`^${START} ([0-9a-f]+) -->\\r?\\n([^]*?)\\r?\\n${END}`, 'm');

/** A forge's editor may change the line endings. */
function checksumOf(text: string): string {
  return createHash('sha256').update(text.replaceAll('\r', '').trim()).digest('hex').slice(0, 12);
}

/** As a code span, a name cannot be markup, mention a person, or refer to an issue. */
function asCode(name: string): string {
  const longestRun = Math.max(0, ...(name.match(/`+/g) ?? []).map(({ length }) => length));
  const fence = '`'.repeat(longestRun + 1);
  return longestRun ? `${fence} ${name} ${fence}` : fence + name + fence;
}

/** `stack` has parents before their children. Undefined for a request that stands alone. */
export function stackNote(stack: readonly NoteEntry[], own: number, remark = ''): string | undefined {
  if (stack.length < 2) return undefined;
  const rows = stack.map(({ number, branch, parent }, n) => {
    const standsOn = parent === undefined || parent === stack[n - 1]?.number ? '' : `, on #${parent}`;
    const row = `#${number} ${asCode(branch)}${standsOn}`;
    return `${n + 1}. ${number === own ? `**${row} (this one)**` : row}`;
  });
  const place = stack.findIndex(({ number }) => number === own) + 1;
  const heading = `This is pull request ${place} of ${stack.length} in a stack, lowest first. ${remark}`.trim();
  const text = ['', '---', '', heading, '', ...rows, ''].join('\n');
  return `${START} ${checksumOf(text)} -->\n${text}\n${END}`;
}

/** The requests that the body's list names. None where a person has edited it. */
export function numbersInNote(body: string): number[] {
  const [, checksum, text = ''] = NOTE.exec(body) ?? [];
  if (checksumOf(text) !== checksum) return [];
  return [...text.matchAll(/^\d+\. (?:\*\*)?#(\d+) /gm)].map(([, number]) => Number(number));
}

/** The body with the note put in, replaced or taken out. Undefined where a person has edited the one that it has. */
export function withStackNote(body: string, note: string | undefined): string | undefined {
  const found = NOTE.exec(body);
  if (!found) {
    if (body.includes(START) || body.includes(END)) return undefined;
    if (note === undefined) return body;
    return body === '' ? note : `${body}\n\n${note}`;
  }
  const [whole, checksum, text = ''] = found;
  if (checksumOf(text) !== checksum) return undefined;
  if (whole.replaceAll('\r', '') === note) return body;
  const before = body.slice(0, found.index);
  const after = body.slice(found.index + whole.length);
  return note === undefined ? before.replace(/(?:\r?\n){1,2}$/, '') + after : before + note + after;
}
