/** git-replant's own files: JSON with a format version. */
import * as v from 'valibot';
import { ReplantError } from '../model/errors.ts';

export interface StoredFormat<T> {
  /** What a file of this format is, for messages. */
  name: string;
  version: number;
  schema: v.GenericSchema<T>;
  /** By earlier version: turns a file of that version into one of the next. A version with none has the same shape. */
  upgrades?: Record<number, (data: unknown) => unknown>;
  /** The way on from a file that cannot be read. */
  hint: string;
}

export class UnreadableFile extends ReplantError {}

export function encodeStored<T extends object>({ version }: StoredFormat<T>, value: T): string {
  return `${JSON.stringify({ version, ...value })}\n`;
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function decodeStored<T>(format: StoredFormat<T>, text: string, path: string): T {
  const { name, version, schema, upgrades = {}, hint } = format;
  let data = parseJson(text);
  const found = v.is(v.object({ version: v.number() }), data) ? data.version : undefined;
  if (found !== undefined && found > version) {
    throw new UnreadableFile(
      `${name} was written by a newer git-replant (format ${found}; this one reads up to ${version}): ${path}`,
      `Upgrade git-replant. Otherwise: ${hint}`,
    );
  }
  const isKnown = found !== undefined && Number.isInteger(found) && found >= 1;
  for (let at = isKnown ? found : version; at < version; at++) data = upgrades[at]?.(data) ?? data;
  const parsed = v.safeParse(schema, data);
  if (isKnown && parsed.success) return parsed.output;
  throw new UnreadableFile(`${name} is damaged: ${path}`, hint);
}
