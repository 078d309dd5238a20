import { closeSync, fsyncSync, mkdirSync, openSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { errorCode } from '../model/errors.ts';
import { fromBytes, toBytes } from '../text/bytes.ts';

/** Runs a file operation, and gives undefined where the file is not there. */
export function ifExists<T>(operation: () => T): T | undefined {
  try {
    return operation();
  } catch (error) {
    if (errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR') return undefined;
    throw error;
  }
}

export function readText(path: string): string | undefined {
  return ifExists(() => fromBytes(readFileSync(path)));
}

/** After a crash, the file holds either all of the old text or all of the new. */
export function writeAtomically(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  const draft = `${path}.new`;
  const file = openSync(draft, 'w');
  try {
    writeFileSync(file, toBytes(text));
    fsyncSync(file);
  } finally {
    closeSync(file);
  }
  renameSync(draft, path);
}

/** A path from a tree, under a directory on disk. */
export function diskPath(root: string, path: string): Buffer {
  return toBytes(`${root}/${path}`);
}

/** A hostile tree can hold names that would lead out of the directory that it is written to. */
export function staysInside(path: string): boolean {
  const separator = process.platform === 'win32' ? /[\\/]/ : '/';
  return path.split(separator).every((name) => !['', '.', '..', '.git'].includes(name.toLowerCase()));
}
