import { createHash, hash as digest } from 'node:crypto';
import { deflateSync, inflateSync } from 'node:zlib';
import type { Oid } from '../../model/objects.ts';
import type { HashAlgorithm } from '../repository.ts';

export type ObjectType = 'commit' | 'tree' | 'blob' | 'tag';

export interface GitObject {
  type: ObjectType;
  data: Buffer;
}

const scratch = Buffer.allocUnsafeSlow(64 * 1024);
const FAST = { level: 1 };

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

export function encodeLoose(object: GitObject): Buffer {
  return deflateSync(Buffer.concat([Buffer.from(header(object)), object.data]), FAST);
}

export function decodeLoose(file: Buffer): GitObject {
  const bytes = inflateSync(file);
  const type = bytes.toString('latin1', 0, bytes.indexOf(' '));
  if (!isObjectType(type)) throw new Error(`unknown object type ${type}`);
  return { type, data: bytes.subarray(bytes.indexOf(0) + 1) };
}
