/** git's labels depend on the command, on how it was typed and on git's version, so they are read from its markers. */
import type { Worktree } from '../../git/repository.ts';
import { stagesByPath } from '../../model/conflict-groups.ts';
import type { Sides } from '../../model/merge.ts';
import { isRegularFile, type IndexEntry } from '../../model/objects.ts';
import { fromBytes } from '../../text/bytes.ts';
import { BOM } from '../../text/lines.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { Disk } from '../../worktree/disk.ts';
import { textAround } from '../model/marker-lines.ts';
import { textBytes } from '../model/markers.ts';
import { stageTexts } from '../model/stage-texts.ts';

interface Marker {
  character: string;
  size: number;
  label: string;
}

const USUAL_SIZE = 7;
const MARKER = new RegExp(`^(?:${BOM})?(<+|\\|+|>+) (.+)$`);

function textWithMarkers(data: Buffer): string {
  return textAround(data, ['<< ', '|| ', '>> ']);
}

function splitLines(text: string): string[] {
  return text.split(/\r?\n/);
}

/** A line that one of the sides has as often is part of the file, whatever it looks like. */
function markersAdded(text: string, sides: readonly string[]): Marker[] {
  const lookalikes = (whole: string): string[] => splitLines(whole).filter((line) => MARKER.test(line));
  const tally = (lines: readonly string[]): Map<string, number> => {
    const counts = new Map<string, number>();
    for (const line of lines) counts.set(line, (counts.get(line) ?? 0) + 1);
    return counts;
  };
  const inSides = sides.map((side) => tally(lookalikes(side)));
  const added = [...tally(lookalikes(text))].filter(([line, n]) => inSides.every((side) => n > (side.get(line) ?? 0)));
  return added.map(([line]) => {
    const [, run = '', label = ''] = MARKER.exec(line) ?? [];
    return { character: run.charAt(0), size: run.length, label: fromBytes(textBytes(label)) };
  });
}

function labelsAmong(markers: readonly Marker[]): Partial<Sides<string>> | undefined {
  const find = (character: string, size: number): string | undefined =>
    markers.find((marker) => marker.character === character && marker.size === size)?.label;
  const opening = markers.find(({ character, size }) => character === '<' && find('>', size) !== undefined);
  if (!opening) {
    // What is left of a hunk must still be known as a marker.
    const closing = markers.find(({ character, size }) => character === '>' && size >= USUAL_SIZE);
    return closing && { commit: closing.label };
  }
  // Where a file was renamed, each label ends in a colon and that side's path. The first label has no other colon.
  const [onto = '', path] = opening.label.split(':');
  const bare = (label: string | undefined): string | undefined =>
    path === undefined ? label : label?.replace(/:[^:]*$/, '');
  return { onto, base: bare(find('|', opening.size)), commit: bare(find('>', opening.size)) };
}

/** Reads the files of these stages until one has markers. `expected` fills in what they do not show. */
export async function labelsOnDisk(
  ws: Workspace,
  worktree: Worktree,
  stages: readonly IndexEntry[],
  expected: Sides<string>,
): Promise<Sides<string>> {
  const disk = new Disk(worktree);
  let recreated: Partial<Sides<string>> | undefined;
  let found: Partial<Sides<string>> | undefined;
  for (const [path, own] of stagesByPath({ stages })) {
    const text = own.every(isRegularFile) ? textWithMarkers(disk.read(path)?.data ?? Buffer.alloc(0)) : '';
    if (!/[<>] /.test(text)) continue;
    const labels = labelsAmong(markersAdded(text, Object.values(await stageTexts(ws, own, textWithMarkers))));
    // `git checkout --merge` gives one file these labels, while the others keep theirs.
    if (labels?.onto === undefined || labels.onto === 'ours') recreated = labels ?? recreated;
    else found = labels;
    if (found) break;
  }
  const { base = expected.base, onto = expected.onto, commit = expected.commit } = found ?? recreated ?? {};
  return { base, onto, commit };
}
