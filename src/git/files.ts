import { chmodSync, closeSync, existsSync, fsyncSync, mkdirSync, openSync, readFileSync } from 'node:fs';
import { renameSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { errorCode } from '../model/errors.ts';
import { fromBytes, toBytes } from '../text/bytes.ts';
import type { Repository } from './repository.ts';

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

/** Opens a file or directory to the people that core.sharedRepository names, as git does with its own. */
export function share({ config }: Repository, path: string): void {
  const setting = config.get('core.sharedRepository')?.toLowerCase() ?? 'umask';
  if (['umask', 'false', 'no', 'off', '0', ''].includes(setting)) return;
  const stats = statSync(path);
  const everybody = ['all', 'world', 'everybody', '2'].includes(setting);
  const bits = /^0\d+$/.test(setting) ? parseInt(setting, 8) : (stats.mode & 0o777) | (everybody ? 0o664 : 0o660);
  chmodSync(path, stats.isDirectory() ? bits | ((bits & 0o444) >> 2) | 0o2000 : bits);
}

export function makeDirectory(repo: Repository, path: string): void {
  if (existsSync(path)) return;
  makeDirectory(repo, dirname(path));
  mkdirSync(path, { recursive: true });
  share(repo, path);
}

/** After a crash, the file holds either all of the old text or all of the new. `durable` covers a power cut too. */
export function writeAtomically(repo: Repository, path: string, text: string, { durable = true } = {}): void {
  makeDirectory(repo, dirname(path));
  const draft = `${path}.new`;
  const file = openSync(draft, 'w');
  try {
    writeFileSync(file, toBytes(text));
    if (durable) fsyncSync(file);
  } finally {
    closeSync(file);
  }
  share(repo, draft);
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
