/** An object id in hex: 40 digits for SHA-1, 64 for SHA-256. */
export type Oid = string;

export const MODE = {
  tree: '40000',
  file: '100644',
  executable: '100755',
  symlink: '120000',
  submodule: '160000',
} as const;

export interface TreeEntry {
  mode: string;
  oid: Oid;
}

/** 0 is a resolved path. In a conflict, 1 is the common ancestor, 2 the new base's side and 3 the commit's. */
export type Stage = 0 | 1 | 2 | 3;

export interface IndexEntry extends TreeEntry {
  path: string;
  stage: Stage;
}

export interface CommitSummary {
  oid: Oid;
  subject: string;
}

export function isTree(entry: TreeEntry | undefined): boolean {
  return entry?.mode === MODE.tree;
}

export function isRegularFile(entry: TreeEntry | undefined): boolean {
  return entry?.mode === MODE.file || entry?.mode === MODE.executable;
}

export function sameEntry(a: TreeEntry | undefined, b: TreeEntry | undefined): boolean {
  return a?.oid === b?.oid && a?.mode === b?.mode;
}

export function shortOid(oid: Oid): string {
  return oid.slice(0, 7);
}

export function describeCommit({ oid, subject }: CommitSummary): string {
  return `${shortOid(oid)} "${subject}"`;
}

export function pathsOf(entries: readonly { path: string }[]): string[] {
  return [...new Set(entries.map((entry) => entry.path))];
}

/** The directories above a path, outermost first: "a/b/c" gives "a" and "a/b". */
export function directoriesAbove(path: string): string[] {
  return [...path.matchAll(/\//g)].map((slash) => path.slice(0, slash.index));
}

export function fileName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}
