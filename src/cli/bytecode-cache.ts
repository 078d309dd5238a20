/**
 * Keeps V8's bytecode between runs, because compiling is much of a short run's time. Each command has a file of its own,
 * with just the functions that it ran: reading those of the whole program would take nearly as long as compiling.
 */
import { isAscii } from 'node:buffer';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import v8 from 'node:v8';
import { Script } from 'node:vm';
import zlib from 'node:zlib';
import { cacheDirectory, isPrivate, makePrivateDirectory, removeOldFiles } from './cache-directory.ts';

const PREFIX = 'bytecode-';
/** A file starts with a CRC-32 of the rest. V8 has no such check, and crashes on damaged bytecode. */
const CHECKSUM_BYTES = 4;

export interface CompiledBundle {
  /** It evaluates to the function in which Node would wrap a CommonJS module. */
  script: Script;
  /** Stores what has been compiled so far, unless it came from the cache. It never fails. */
  keep: () => Promise<void>;
}

/** Roughly which code the arguments will run. A wrong guess only costs time. */
export function useOf(args: readonly string[]): string {
  const command = args.find((word, n) => args[n - 1] !== '-C' && /^(?:--)?[a-z]+(?:=|$)/.test(word)) ?? '';
  const ways = ['--dry-run', '-h', '--json', '--yes', '-y'].filter((option) => args.includes(option));
  return [command.replace(/=.*/, ''), ...ways].join(' ');
}

/** The tag stands for V8's version and flags, and for the processor's features. */
function cacheFileFor(content: Buffer, use: string): string {
  const engine = [process.version, process.versions.v8, process.arch, v8.cachedDataVersionTag(), use].join(' ');
  return join(cacheDirectory(), PREFIX + createHash('sha1').update(engine).update(content).digest('hex'));
}

function readBytecode(file: string): Buffer | undefined {
  if (!fs.existsSync(file) || !isPrivate(fs.statSync(dirname(file)))) return undefined;
  const descriptor = fs.openSync(file, 'r');
  try {
    // The open file is checked, since its path could be made to lead elsewhere in between.
    if (!isPrivate(fs.fstatSync(descriptor))) return undefined;
    const stored = fs.readFileSync(descriptor);
    const bytecode = stored.subarray(CHECKSUM_BYTES);
    return bytecode.length > 0 && stored.readUInt32LE() === zlib.crc32(bytecode) ? bytecode : undefined;
  } finally {
    fs.closeSync(descriptor);
  }
}

async function writeBytecode(file: string, bytecode: Buffer): Promise<void> {
  const checksum = Buffer.alloc(CHECKSUM_BYTES);
  checksum.writeUInt32LE(zlib.crc32(bytecode));
  const temporary = `${file}.${process.pid}.tmp`;
  try {
    await fs.promises.writeFile(temporary, [checksum, bytecode], { flag: 'wx', mode: 0o600 });
    await fs.promises.rename(temporary, file);
  } catch (error) {
    await fs.promises.unlink(temporary);
    throw error;
  }
}

async function fill(file: string, script: Script): Promise<void> {
  await makePrivateDirectory(dirname(file));
  await fs.promises.access(dirname(file), fs.constants.W_OK);
  await writeBytecode(file, script.createCachedData());
  await removeOldFiles(dirname(file), PREFIX);
}

/** The cache only saves time, so no trouble with it may stop the command. */
export function compileBundle(filename: string, use: string): CompiledBundle {
  const content = fs.readFileSync(filename);
  const text = content.toString(isAscii(content) ? 'latin1' : 'utf8');
  const source = `(function (exports, require, module, __filename, __dirname) {${text}\n})`;
  try {
    const file = cacheFileFor(content, use);
    const cachedData = readBytecode(file);
    const script = new Script(source, { filename, cachedData });
    const isCached = cachedData !== undefined && !script.cachedDataRejected;
    return { script, keep: async () => (isCached ? undefined : fill(file, script).catch(() => undefined)) };
  } catch {
    return { script: new Script(source, { filename }), keep: () => Promise.resolve() };
  }
}
