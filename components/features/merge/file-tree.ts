/** The conflicts as a tree of directories and files. */
import { pathOf, type Conflict } from '../../../src/model/conflict.ts';
import { addTo } from '../../../src/model/lists.ts';

/** A directory with more conflicts than this, all of one kind, starts folded. */
const MOST_ALIKE_ROWS = 8;

export interface TreeRow {
  /** A directory's ends in a slash. */
  path: string;
  /** What is left of the path below the row above it. */
  name: string;
  depth: number;
  /** The places of its conflicts in the list. A file has one. */
  members: number[];
  directory?: 'folded' | 'unfolded';
}

/** `toggled` holds the directories that the user has folded or unfolded. */
export function treeRows(conflicts: readonly Conflict[], toggled: ReadonlySet<string>): TreeRow[] {
  const paths = conflicts.map(pathOf);
  const rowsUnder = (above: string, members: readonly number[], depth: number): TreeRow[] => {
    const directories = new Map<string, number[]>();
    const files: TreeRow[] = [];
    for (const member of members) {
      const path = paths[member] ?? '';
      const slash = path.indexOf('/', above.length);
      if (slash < 0) files.push({ path, name: path.slice(above.length), depth, members: [member] });
      else addTo(directories, path.slice(0, slash + 1), member);
    }
    const nested = [...directories].flatMap(([top, inside]): TreeRow[] => {
      const path = sharedDirectory(
        top,
        inside.map((member) => paths[member] ?? ''),
      );
      const isAlike =
        inside.length > MOST_ALIKE_ROWS && new Set(inside.map((member) => conflicts[member]?.kind)).size === 1;
      const isFolded = (isAlike && inside.length < conflicts.length) !== toggled.has(path);
      const row = { path, name: path.slice(above.length), depth, members: inside };
      return isFolded
        ? [{ ...row, directory: 'folded' }]
        : [{ ...row, directory: 'unfolded' }, ...rowsUnder(path, inside, depth + 1)];
    });
    return [...nested, ...files];
  };
  return rowsUnder('', [...paths.keys()], 0);
}

/** Directories that hold nothing but one another share a row. */
function sharedDirectory(top: string, paths: readonly string[]): string {
  const [first = ''] = paths;
  const deeper = first.slice(0, first.indexOf('/', top.length) + 1);
  return deeper && paths.every((path) => path.startsWith(deeper)) ? sharedDirectory(deeper, paths) : top;
}
