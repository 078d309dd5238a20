/** git labels the sides with the object ids that it was given. This puts names in their place. */
import type { ObjectStore } from '../git/objects/store.ts';
import { editTree, entriesAt } from '../git/objects/trees.ts';
import type { MergeResult, Sides } from '../model/merge.ts';
import { isRegularFile, pathsOf, type TreeEntry } from '../model/objects.ts';
import { toByteText } from '../text/bytes.ts';

const MARKER_WITH_LABEL = /(?<=^|\n)(<+|\|+|>+) ([^\s:]+)(?=[:\r\n])/g;
const SIDE_OF_MARKER: Record<string, keyof Sides<string>> = { '<': 'onto', '|': 'base', '>': 'commit' };

function relabelText(text: Buffer, from: Sides<string>, to: Sides<string>): Buffer {
  const relabelled = text.toString('latin1').replace(MARKER_WITH_LABEL, (line, marker: string, label: string) => {
    const side = SIDE_OF_MARKER[marker.charAt(0)] ?? 'base';
    // git abbreviates a merge base that it found by itself.
    const isGitsLabel = side === 'base' ? label.length >= 4 && from.base.startsWith(label) : label === from[side];
    return isGitsLabel ? `${marker} ${toByteText(to[side])}` : line;
  });
  return Buffer.from(relabelled, 'latin1');
}

/** For markers whose labels are names already, and so may hold spaces. */
export function withOtherLabels(data: Buffer, from: Sides<string>, to: Sides<string>): Buffer {
  let text = data.toString('latin1');
  for (const [marker, side] of Object.entries(SIDE_OF_MARKER))
    text = text.replaceAll(`${marker} ${toByteText(from[side])}`, () => `${marker} ${toByteText(to[side])}`);
  return Buffer.from(text, 'latin1');
}

/** A label's first word, made fit for a file name: a file that is in the way becomes `path~word`. */
function suffixFor(label: string): string {
  return (label.split(' ', 1)[0] ?? '').replace(/[/\\:*?"<>|]/g, '_');
}

export async function relabel(store: ObjectStore, result: MergeResult, labels: Sides<string>): Promise<MergeResult> {
  if (result.clean) return result;
  const from = result.labels;
  const paths = pathsOf(result.stages);

  const suffixed = (path: string): string =>
    path.replace(/~([^~/_]+)((?:_\d+)?)$/, (whole, label: string, counter: string) => {
      const side = (['onto', 'commit'] as const).find((each) => from[each] === label);
      return side ? `~${suffixFor(labels[side])}${counter}` : whole;
    });
  const files = await entriesAt(store, result.tree, [...paths, ...paths.map(suffixed)]);
  const renamed = (path: string): string => (files.has(suffixed(path)) ? path : suffixed(path));

  async function withLabels<T extends TreeEntry>(entry: T): Promise<T> {
    if (!isRegularFile(entry)) return entry;
    const text = await store.read(entry.oid, 'blob');
    const relabelled = text.includes(`< ${from.onto}`) ? relabelText(text, from, labels) : text;
    return relabelled.equals(text) ? entry : { ...entry, oid: store.add('blob', relabelled) };
  }

  const edits = await Promise.all(
    paths.map(async (path) => {
      const file = files.get(path);
      if (!file) return [];
      return [
        [path, undefined],
        [renamed(path), await withLabels(file)],
      ] as const;
    }),
  );
  // Only a rename puts merged text, which may hold markers, into a stage.
  const hasRenames = result.notes.some((note) => note.type.includes('rename'));
  const stages = await Promise.all(
    result.stages.map(async (entry) => ({
      ...(hasRenames ? await withLabels(entry) : entry),
      path: renamed(entry.path),
    })),
  );
  const notes = result.notes.map((note) => ({
    ...note,
    paths: note.paths.map(renamed),
    message: note.message.replaceAll(from.onto, () => labels.onto).replaceAll(from.commit, () => labels.commit),
  }));
  return { clean: false, tree: await editTree(store, result.tree, edits.flat()), stages, notes, labels };
}
