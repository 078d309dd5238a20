import { createHash } from 'node:crypto';
import { deflateSync, inflateSync } from 'node:zlib';
import type { Oid } from '../../model/objects.ts';
import type { HashAlgorithm } from '../repository.ts';

export type ObjectType = 'commit' | 'tree' | 'blob' | 'tag';

export interface GitObject {
  type: ObjectType;
  data: Buffer;
}

const PACK_TYPES: Record<ObjectType, number> = { commit: 1, tree: 2, blob: 3, tag: 4 };
const FAST = { level: 1 };

export function isObjectType(word: string | undefined): word is ObjectType {
  return word !== undefined && Object.hasOwn(PACK_TYPES, word);
}

function header({ type, data }: GitObject): string {
  return `${type} ${data.length}\0`;
}

export function hashObject(hash: HashAlgorithm, object: GitObject): Oid {
  return createHash(hash).update(header(object)).update(object.data).digest('hex');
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

function packEntryHeader({ type, data }: GitObject): Buffer {
  const bytes: number[] = [];
  let byte = (PACK_TYPES[type] << 4) | (data.length % 16);
  for (let rest = Math.floor(data.length / 16); rest > 0; rest = Math.floor(rest / 128)) {
    bytes.push(byte | 0x80);
    byte = rest % 128;
  }
  return Buffer.of(...bytes, byte);
}

/** A version 2 pack with no deltas. */
export function encodePack(hash: HashAlgorithm, objects: readonly GitObject[]): Buffer {
  const start = Buffer.from('PACK\0\0\0\x02\0\0\0\0', 'latin1');
  start.writeUInt32BE(objects.length, 8);
  const entries = objects.flatMap((object) => [packEntryHeader(object), deflateSync(object.data, FAST)]);
  const body = Buffer.concat([start, ...entries]);
  return Buffer.concat([body, createHash(hash).update(body).digest()]);
}
