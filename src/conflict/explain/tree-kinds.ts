/** Conflicts about where files go. */
import type { ConflictKind, PathEdit } from '../../model/conflict.ts';
import type { MergeNote, Side } from '../../model/merge.ts';
import { isTree, MODE, pathsOf } from '../../model/objects.ts';
import { listed } from '../../text/display.ts';
import { stageOf, type Group } from '../../model/conflict-groups.ts';
import { opposite, SIDES, STAGE_OF } from '../../model/sides.ts';
import type { ConflictSet } from '../model/conflict-set.ts';
import type { Explanation, Option } from './explanation.ts';

function removals(paths: readonly string[]): PathEdit[] {
  return paths.map((path) => [path, null]);
}

/** Leaves a path as git's merge wrote it, with whatever the user has made of it since. */
function asMerged(set: ConflictSet, path: string): PathEdit {
  const entry = set.merged(path);
  if (!entry) return [path, null];
  return [path, entry.mode === MODE.submodule ? entry : 'disk'];
}

/** The directories that differ between two paths which end alike. */
export function movedDirectories(from: string, to: string): [string, string] {
  const [old, next] = [from.split('/'), to.split('/')];
  do {
    old.pop();
    next.pop();
  } while (old.length > 1 && next.length > 1 && old.at(-1) === next.at(-1));
  return [old.join('/'), next.join('/')];
}

function directoryName(directory: string): string {
  return directory ? `${directory}/` : 'the top directory';
}

export function explainTwoNames(set: ConflictSet, group: Group, note: MergeNote): Explanation {
  const { names } = set;
  const [old = '', ontoPath = '', commitPath = ''] = note.paths;
  const pathOf = { onto: ontoPath, commit: commitPath };
  const option = (side: Side): Option => {
    const loser = pathOf[opposite(side)];
    const rest = pathsOf(group.stages).filter((path) => path !== loser && path !== old);
    // The losing name may be that of another file, which the winning side added.
    const edits: PathEdit[] = [
      [old, null],
      [loser, stageOf(group, STAGE_OF[side], loser) ?? null],
    ];
    return {
      id: side,
      label: `call it ${pathOf[side]}, as ${names[side]} does`,
      remedy: { edits: [...edits, ...rest.map((path) => asMerged(set, path))] },
    };
  };
  return {
    kind: 'rename/rename',
    path: old,
    hint: `${names.onto} renamed ${old} to ${ontoPath}, and ${names.commit} renamed it to ${commitPath}. The edits of both go to the name that you choose.`,
    options: SIDES.map(option),
  };
}

export async function explainFileAndDirectory(set: ConflictSet, group: Group, note: MergeNote): Promise<Explanation> {
  const { names } = set;
  const [aside = '', path = ''] = note.paths;
  const hasDirectory = isTree(await set.entryOf('onto', path));
  const fileSide: Side = hasDirectory || !stageOf(group, 2, aside) ? 'commit' : 'onto';
  const unmerged = pathsOf(group.stages);
  const inside = (await set.mergedUnder(path)).map(([file]) => file);
  const option = (side: Side): Option => ({
    id: side,
    label: `keep the ${side === fileSide ? 'file' : 'directory'} of ${names[side]}`,
    remedy: {
      edits:
        side === fileSide
          ? [...removals([...new Set([...unmerged, ...inside])]), [path, set.merged(aside) ?? null]]
          : unmerged.map((each) => (each === aside ? [each, null] : asMerged(set, each))),
    },
  });
  return {
    kind: 'file/directory',
    path,
    hint: `${path} is a file in ${names[fileSide]} and a directory in ${names[opposite(fileSide)]}. For now the file is at ${aside}.`,
    options: SIDES.map(option),
  };
}

export async function explainMovedDirectory(set: ConflictSet, group: Group, note: MergeNote): Promise<Explanation> {
  const { names } = set;
  const [moved = '', original = ''] = note.paths;
  const adder: Side = (await set.entryOf('commit', original)) ? 'commit' : 'onto';
  const mover = opposite(adder);
  const [from, to] = movedDirectories(original, moved);
  const isTaken = (await set.entryOf(mover, moved)) !== undefined;
  const own = isTaken ? stageOf(group, STAGE_OF[adder], moved) : set.merged(moved);
  const occupant = isTaken ? stageOf(group, STAGE_OF[mover], moved) : undefined;
  const rest = pathsOf(group.stages)
    .filter((path) => path !== moved)
    .map((path) => asMerged(set, path));
  return {
    kind: 'directory-rename',
    path: moved,
    hint:
      `${names[adder]} put ${original} in ${directoryName(from)}, which ${names[mover]} moved to ${directoryName(to)}. ` +
      `The file would go to ${moved}${isTaken ? ', where there is one already' : ''}. ` +
      'With merge.directoryRenames set to true, such files move without a stop.',
    options: [
      { id: 'move', label: `move it to ${moved}`, remedy: { edits: [...rest, asMerged(set, moved)] } },
      {
        id: 'stay',
        label: `leave it at ${original}`,
        remedy: { edits: [...rest, [moved, occupant ?? null], [original, own ?? null]] },
      },
    ],
  };
}

export async function explainSplitDirectory(set: ConflictSet, group: Group, note: MergeNote): Promise<Explanation> {
  const { names } = set;
  const [directory = ''] = note.paths;
  const mover: Side = (await set.entryOf('onto', directory)) ? 'commit' : 'onto';
  const files = await set.mergedUnder(directory);
  const moves = [...(await set.renamesOf(mover))].filter(([, old]) => old.startsWith(`${directory}/`));
  const places = [...new Set(moves.map(([path, old]) => movedDirectories(old, path)[1]))];
  const options: Option[] = [stayOption(set, group, `leave the new files in ${directory}/`)];
  for (const place of places) {
    const moved = files.map(
      ([path, entry]) => [(place && `${place}/`) + path.slice(directory.length + 1), entry] as const,
    );
    const taken = await Promise.all(moved.map(([path]) => set.entryOf(mover, path)));
    if (taken.some(Boolean)) continue;
    const edits = [...removals(files.map(([path]) => path)), ...moved];
    options.push({ id: `move-${options.length}`, label: `move them to ${directoryName(place)}`, remedy: { edits } });
  }
  return {
    kind: 'directory-split',
    hint:
      `${names[mover]} split ${directory}/ between ${listed(places.map(directoryName)) || 'several directories'}, so git cannot tell where ` +
      `${listed(files.map(([path]) => path))}, from ${names[opposite(mover)]}, should go.`,
    options,
  };
}

function stayOption(set: ConflictSet, group: Group, label: string): Option {
  return { id: 'stay', label, remedy: { edits: pathsOf(group.stages).map((path) => asMerged(set, path)) } };
}

/** A directory moved, and files that were added to it cannot follow. */
export function explainBlockedMove(set: ConflictSet, group: Group, note: MergeNote, kind: ConflictKind): Explanation {
  const [destination = '', ...sources] = note.paths;
  const why = kind === 'directory-collision' ? 'they would all get the name' : 'something is already at';
  return {
    kind,
    path: sources[0] ?? destination,
    hint: `A directory was moved, but ${listed(sources)} cannot follow it: ${why} ${destination}. To choose another place, use "git mv".`,
    options: [
      stayOption(set, group, `leave ${listed(sources)} in place`),
      { id: 'delete', label: `delete ${listed(sources)}`, remedy: { edits: removals(sources) } },
    ],
  };
}

/** For kinds that a newer git may add. */
export async function explainUnknown(set: ConflictSet, group: Group): Promise<Explanation> {
  const option = async (side: Side): Promise<Option> => {
    const edits = group.paths.map(async (path): Promise<PathEdit[]> => {
      const entry = stageOf(group, STAGE_OF[side], path) ?? (await set.entryOf(side, path));
      return isTree(entry) ? [] : [[path, entry ?? null]];
    });
    return {
      id: side,
      label: `take what ${set.names[side]} has`,
      remedy: { edits: (await Promise.all(edits)).flat() },
    };
  };
  return {
    kind: 'unknown',
    hint: `git reports: ${group.notes.map((note) => note.message).join(' ') || 'a conflict, with no details'}`,
    options: [
      { ...stayOption(set, group, 'keep the files as they are now'), id: 'keep' },
      ...(group.stages.length ? await Promise.all(SIDES.map(option)) : []),
    ],
  };
}
