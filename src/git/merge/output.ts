import type { MergeNote, MergeResult } from '../../model/merge.ts';
import type { IndexEntry } from '../../model/objects.ts';
import { fromBytes } from '../../text/bytes.ts';
import type { AnswerParser } from '../batch.ts';
import { parseIndexEntry } from '../index-file.ts';

export type MergeOutput = Omit<MergeResult, 'labels'>;

/**
 * One answer of `git merge-tree --stdin --messages`, all in NUL-ended fields: the status, the tree, the unmerged
 * entries, an empty field, the notes (a count of paths, the paths, a type, a message), and an empty field.
 */
export const parseMergeOutput: AnswerParser<MergeOutput> = (output) => {
  let at = 0;
  let complete = true;
  const field = (): string => {
    const end = output.indexOf(0, at);
    if (end < 0) complete = false;
    if (!complete) return '';
    const text = fromBytes(output.subarray(at, end));
    at = end + 1;
    return text;
  };

  const status = field();
  const tree = field();
  const stages: IndexEntry[] = [];
  for (let entry = field(); entry; entry = field()) stages.push(parseIndexEntry(entry));
  const notes: MergeNote[] = [];
  for (let first = field(); first; first = field()) {
    // Advice about submodules follows the last note as loose text, and runs into the closing field.
    if (!/^\d+$/.test(first)) break;
    const paths = Array.from({ length: Number(first) }, field);
    notes.push({ paths, type: field(), message: field().trim() });
  }
  return complete
    ? { answer: { clean: status === '1', tree, stages, notes }, length: at }
    : { needs: output.length + 1 };
};
