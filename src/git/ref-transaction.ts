import type { RefUpdate } from '../model/refs.ts';
import { terminated } from '../text/bytes.ts';
import { gitFailure, type Git } from './process.ts';
import { refFailure } from './ref-failure.ts';

export interface PreparedTransaction {
  commit(): Promise<void>;
  abort(): Promise<void>;
}

function instruction({ ref, old, new: next }: RefUpdate): string[] {
  if (next === null) return [`delete ${ref}`, old ?? ''];
  return old === null ? [`create ${ref}`, next] : [`update ${ref}`, next, old];
}

/**
 * Locks the refs and checks their old values. Nothing moves until `commit`; if this process dies first,
 * git sees its input end inside an open transaction and aborts it.
 */
export async function prepareTransaction(
  git: Git,
  updates: readonly RefUpdate[],
  message: string,
): Promise<PreparedTransaction> {
  const args = ['update-ref', '-z', '--stdin', '-m', message];
  const { child, exit } = git.inEnglish().start(args, { shielded: true });
  const prepared = new Promise<undefined>((resolve) => {
    let said = '';
    child.stdout.on('data', (chunk: Buffer) => {
      said += chunk.toString();
      if (said.includes('prepare: ok')) resolve(undefined);
    });
  });
  child.stdin.write(terminated(['start', ...updates.flatMap(instruction), 'prepare']));
  const early = await Promise.race([prepared, exit]);
  if (early) throw refFailure(early.stderr);
  return {
    async commit() {
      child.stdin.end('commit\0');
      const result = await exit;
      if (result.code !== 0) throw gitFailure('update-ref', result);
    },
    async abort() {
      child.stdin.end();
      await exit;
    },
  };
}
