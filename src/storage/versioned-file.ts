/** git-replant's own files: JSON with a format version, read through a chain of upgrades. */
import * as v from 'valibot';
import { ReplantError } from '../model/errors.ts';

/** Every version of a format up to `latest`. */
export interface UpgradeChain<T> {
  latest: number;
  /** Checks the data against the schema of its own version, and upgrades it. Undefined where it does not fit. */
  read(version: number, data: unknown): T | undefined;
}

export function firstVersion<T>(schema: v.GenericSchema<unknown, T>): UpgradeChain<T> {
  return { latest: 1, read: (version, data) => (version === 1 ? parsed(schema, data) : undefined) };
}

export function nextVersion<Old, T>(
  earlier: UpgradeChain<Old>,
  schema: v.GenericSchema<unknown, T>,
  upgrade: (old: Old) => NoInfer<T>,
): UpgradeChain<T> {
  const latest = earlier.latest + 1;
  return {
    latest,
    read(version, data) {
      if (version === latest) return parsed(schema, data);
      const old = earlier.read(version, data);
      return old === undefined ? undefined : upgrade(old);
    },
  };
}

/** The upgrade to a version that only adds optional fields. */
export function unchanged<T>(old: T): T {
  return old;
}

function parsed<T>(schema: v.GenericSchema<unknown, T>, data: unknown): T | undefined {
  const result = v.safeParse(schema, data);
  return result.success ? result.output : undefined;
}

type WithAllFields<T> = T extends object ? { [Key in keyof T]-?: WithAllFields<Exclude<T[Key], undefined>> } : T;

/**
 * `Live`, as long as the frozen schema has a place for each of its fields, and otherwise `never`. So a new field does
 * not compile until the format has a new version, where it would else be lost on reading.
 */
export type StoredAs<Live, Frozen> = WithAllFields<Frozen> extends WithAllFields<Live> ? Live : never;

export interface StoredFormat<T> {
  /** What a file of this format is, for messages. */
  name: string;
  versions: UpgradeChain<T>;
  /** What a schema cannot check, such as references between its parts. */
  isSound?: (value: T) => boolean;
  /** The way on from a file that cannot be read. */
  hint: string;
}

export class UnreadableFile extends ReplantError {}

export function encodeStored<T extends object>({ versions }: StoredFormat<T>, value: T): string {
  return `${JSON.stringify({ version: versions.latest, ...value })}\n`;
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function decodeStored<T>({ name, versions, isSound, hint }: StoredFormat<T>, text: string, path: string): T {
  const data = parseJson(text);
  const version = parsed(v.object({ version: v.number() }), data)?.version;
  if (version !== undefined && version > versions.latest) {
    throw new UnreadableFile(
      `${name} was written by a newer git-replant (format ${version}; this one reads up to ${versions.latest}): ${path}`,
      `Upgrade git-replant. Otherwise: ${hint}`,
    );
  }
  const value = version === undefined ? undefined : versions.read(version, data);
  if (value === undefined || isSound?.(value) === false) throw new UnreadableFile(`${name} is damaged: ${path}`, hint);
  return value;
}
