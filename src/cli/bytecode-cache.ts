/** Keeps a bundle's V8 bytecode between runs, because compiling is much of a short run's time. */
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import Module from 'node:module';
import { dirname, join } from 'node:path';
import v8 from 'node:v8';
import { Script } from 'node:vm';
import zlib from 'node:zlib';
import { cacheDirectory, isPrivate, makePrivateDirectory, removeOldFiles } from './cache-directory.ts';

const PREFIX = 'bytecode-';
/** A file starts with a CRC-32 of the rest. V8 has no such check, and crashes on damaged bytecode. */
const CHECKSUM_BYTES = 4;

/** The tag stands for V8's version and flags, and for the processor's features. */
function cacheFileFor(content: Buffer): string {
  const engine = [process.version, process.versions.v8, process.arch, v8.cachedDataVersionTag()].join(' ');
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

/**
 * Filling the cache costs more than a run without one, so it is wasted on a home that is read-only or is thrown away
 * after each run. The first run therefore only leaves a marker, and the run that removes the marker fills the cache.
 */
async function isSecondRun(file: string): Promise<boolean> {
  const marker = `${file}.wanted`;
  if (fs.existsSync(marker)) {
    await fs.promises.unlink(marker);
    return true;
  }
  await fs.promises.writeFile(marker, '', { flag: 'wx', mode: 0o600 });
  return false;
}

/** V8 would otherwise compile a function only when it is called, and the cache would suit just one command. */
function compileEveryFunction(source: string, filename: string): Script {
  v8.setFlagsFromString('--no-lazy');
  try {
    return new Script(source, { filename });
  } finally {
    // V8 accepts bytecode only under the flags that were set when it was serialized.
    v8.setFlagsFromString('--lazy');
  }
}

async function compileThroughCache(file: string, source: string, filename: string): Promise<Script | undefined> {
  const cachedData = readBytecode(file);
  if (cachedData) return new Script(source, { filename, cachedData });
  await makePrivateDirectory(dirname(file));
  if (!(await isSecondRun(file))) return undefined;
  const script = compileEveryFunction(source, filename);
  await writeBytecode(file, script.createCachedData());
  await removeOldFiles(dirname(file), PREFIX);
  return script;
}

/** The script evaluates to the function in which Node wraps a CommonJS module. */
export async function compileBundle(filename: string): Promise<Script> {
  const content = fs.readFileSync(filename);
  const source = Module.wrap(content.toString());
  try {
    const script = await compileThroughCache(cacheFileFor(content), source, filename);
    if (script) return script;
  } catch {
    // The cache only saves time, so no trouble with it may stop the command.
  }
  return new Script(source, { filename });
}
