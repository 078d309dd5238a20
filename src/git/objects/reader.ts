import { ReplantError } from '../../model/errors.ts';
import type { Oid } from '../../model/objects.ts';
import { BatchProcess, type AnswerParser } from '../batch.ts';
import type { Git } from '../process.ts';
import { isObjectType, type GitObject } from './format.ts';
import type { Promisor } from './promisor.ts';

type Reading = GitObject | Promise<GitObject>;

const GENERATION_BYTES = 32 * 1024 * 1024;

/** The object, or its size where only that was asked for. */
type Answer = GitObject | number | undefined;

const parseSize: AnswerParser<Answer> = (output) => {
  const end = output.indexOf('\n');
  if (end < 0) return { needs: output.length + 1 };
  const [, type, size] = output.toString('latin1', 0, end).split(' ');
  return { answer: isObjectType(type) ? Number(size) : undefined, length: end + 1 };
};

const parseObject: AnswerParser<Answer> = (output) => {
  const start = output.indexOf('\n') + 1;
  if (start === 0) return { needs: output.length + 1 };
  const [, type, size] = output.toString('latin1', 0, start - 1).split(' ');
  if (!isObjectType(type)) return { answer: undefined, length: start };
  const end = start + Number(size);
  if (output.length <= end) return { needs: end + 1 };
  return { answer: { type, data: output.subarray(start, end) }, length: end + 1 };
};

function missingObject(oid: Oid): ReplantError {
  return new ReplantError(
    `object ${oid} is missing from the repository`,
    'In a shallow or partial clone, fetch it from the remote. Otherwise run "git fsck" to see what is damaged.',
  );
}

/** Reads the repository's objects through one `git cat-file`, and remembers the recent ones. */
export class ObjectReader {
  private readonly catFile: BatchProcess<Answer>;
  private recent = new Map<Oid, Reading>();
  private older = new Map<Oid, Reading>();
  private recentBytes = 0;

  constructor(
    git: Git,
    private readonly promisor: Promisor | undefined,
  ) {
    this.catFile = new BatchProcess(git, ['cat-file', '--batch-command', '--buffer'], parseObject, {
      afterEachWrite: 'flush\n',
    });
  }

  recall(oid: Oid): Reading | undefined {
    return this.recent.get(oid) ?? this.older.get(oid);
  }

  read(oid: Oid): Reading {
    let object = this.recall(oid);
    if (!object) {
      object = this.load(oid);
      this.recent.set(oid, object);
    }
    return object;
  }

  async sizeOf(oid: Oid): Promise<number> {
    if (this.promisor) await this.promisor.ensure(oid);
    const size = await this.catFile.request(`info ${oid}\n`, parseSize);
    if (typeof size !== 'number') throw missingObject(oid);
    return size;
  }

  close(): Promise<void> {
    return this.catFile.close();
  }

  private async load(oid: Oid): Promise<GitObject> {
    try {
      if (this.promisor) await this.promisor.ensure(oid);
      const object = await this.catFile.request(`contents ${oid}\n`);
      if (typeof object !== 'object') throw missingObject(oid);
      this.recent.set(oid, object);
      this.recentBytes += object.data.length;
      if (this.recentBytes > GENERATION_BYTES) {
        this.older = this.recent;
        this.recent = new Map();
        this.recentBytes = 0;
      }
      return object;
    } catch (error) {
      this.recent.delete(oid);
      this.older.delete(oid);
      throw error;
    }
  }
}
