/** A version 2 pack with no deltas. */
import { createHash } from 'node:crypto';
import { deflateSync } from 'node:zlib';
import type { HashAlgorithm } from '../repository.ts';
import type { GitObject, ObjectType } from './format.ts';

const TYPE_CODES: Record<ObjectType, number> = { commit: 1, tree: 2, blob: 3, tag: 4 };
/** Starting zlib costs more than it saves on a small object, and a tree is mostly ids, which do not compress. */
const LARGEST_STORED: Record<ObjectType, number> = { commit: 4096, tag: 4096, blob: 4096, tree: 0xffff };
/** An entry's header, zlib's header and checksum, and the header of one stored block. */
const OVERHEAD = 10 + 6 + 5;
const OBJECTS_PER_PIECE = 100;

function adler32(data: Buffer): number {
  const MODULUS = 65_521;
  // Within this many bytes, the sums stay small integers.
  const BYTES_PER_REDUCTION = 2048;
  let low = 1;
  let high = 0;
  for (let start = 0; start < data.length; start += BYTES_PER_REDUCTION) {
    const end = Math.min(start + BYTES_PER_REDUCTION, data.length);
    for (let at = start; at < end; at++) {
      low += data[at] ?? 0;
      high += low;
    }
    low %= MODULUS;
    high %= MODULUS;
  }
  return high * 0x10000 + low;
}

/** Gives the offset after what it wrote. */
function writeHeader(pack: Buffer, start: number, { type, data }: GitObject): number {
  let at = start;
  let byte = (TYPE_CODES[type] << 4) | (data.length % 16);
  for (let rest = Math.floor(data.length / 16); rest > 0; rest = Math.floor(rest / 128)) {
    pack[at++] = byte | 0x80;
    byte = rest % 128;
  }
  pack[at] = byte;
  return at + 1;
}

/** A zlib stream whose one block is not compressed. Gives the offset after it. */
function writeStored(pack: Buffer, at: number, data: Buffer): number {
  pack.writeUIntBE(0x780101, at, 3);
  pack.writeUInt16LE(data.length, at + 3);
  pack.writeUInt16LE(data.length ^ 0xffff, at + 5);
  pack.set(data, at + 7);
  return pack.writeUInt32BE(adler32(data), at + 7 + data.length);
}

function encodeEntries(objects: readonly GitObject[]): Buffer {
  const deflated = objects.map(({ type, data }) =>
    data.length > LARGEST_STORED[type] ? deflateSync(data, { level: 1 }) : undefined,
  );
  const room = objects.reduce((sum, { data }, n) => sum + OVERHEAD + (deflated[n] ?? data).length, 0);
  const entries = Buffer.allocUnsafe(room);
  let at = 0;
  objects.forEach((object, n) => {
    at = writeHeader(entries, at, object);
    at = deflated[n] ? at + deflated[n].copy(entries, at) : writeStored(entries, at, object.data);
  });
  return entries.subarray(0, at);
}

/** In pieces, so that git can read one while the next is made. */
export function* encodePack(hash: HashAlgorithm, objects: readonly GitObject[]): Generator<Buffer> {
  const checksum = createHash(hash);
  const header = Buffer.alloc(12);
  header.writeUInt32BE(objects.length, header.write('PACK\0\0\0\x02', 'latin1'));
  checksum.update(header);
  yield header;
  for (let start = 0; start < objects.length; start += OBJECTS_PER_PIECE) {
    const piece = encodeEntries(objects.slice(start, start + OBJECTS_PER_PIECE));
    checksum.update(piece);
    yield piece;
  }
  yield checksum.digest();
}
