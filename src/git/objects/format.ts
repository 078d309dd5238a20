import { createHash, hash as digest } from 'node:crypto';
import { constants, deflateSync, inflateSync } from 'node:zlib';
import type { Oid } from '../../model/objects.ts';
import type { HashAlgorithm } from '../repository.ts';

export type ObjectType = 'commit' | 'tree' | 'blob' | 'tag';

export interface GitObject {
  type: ObjectType;
  data: Buffer;
}

const scratch = Buffer.allocUnsafeSlow(64 * 1024);
/** Enough of a loose object's file to hold its header, however it is compressed. */
export const LOOSE_HEADER_BYTES = 1024;

export function isObjectType(word: string | undefined): word is ObjectType {
  return word === 'commit' || word === 'tree' || word === 'blob' || word === 'tag';
}

function header({ type, data }: GitObject): string {
  return `${type} ${data.length}\0`;
}

export function hashObject(hash: HashAlgorithm, object: GitObject): Oid {
  const { data } = object;
  if (data.length > scratch.length - 32) return createHash(hash).update(header(object)).update(data).digest('hex');
  // For a small object, setting up a stream costs more than the hashing.
  const start = scratch.write(header(object), 'latin1');
  scratch.set(data, start);
  return digest(hash, scratch.subarray(0, start + data.length));
}

/** Not compressed, since it is only for a temporary directory. */
export function encodeLoose(object: GitObject): Buffer {
  return deflateSync(Buffer.concat([Buffer.from(header(object)), object.data]), { level: 0 });
}

/** The size of the content, from the start of the file. */
export function looseSize(file: Buffer): number {
  const start = inflateSync(file.subarray(0, LOOSE_HEADER_BYTES), { finishFlush: constants.Z_SYNC_FLUSH });
  return Number(start.toString('latin1', start.indexOf(' ') + 1, start.indexOf(0)));
}

export function decodeLoose(file: Buffer): GitObject {
  // Output that fits one chunk is not copied again. A file that is not compressed is longer than its content.
  const bytes = inflateSync(file, { chunkSize: Math.max(file.length, constants.Z_DEFAULT_CHUNK) });
  const type = bytes.toString('latin1', 0, bytes.indexOf(' '));
  if (!isObjectType(type)) throw new Error(`unknown object type ${type}`);
  return { type, data: bytes.subarray(bytes.indexOf(0) + 1) };
}
