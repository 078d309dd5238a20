import { mkdtempSync, writeFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import { platform } from '../../git/platform.ts';
import { runProgram } from '../../git/programs.ts';
import type { IndexEntry } from '../../model/objects.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { stageOf } from '../../model/conflict-groups.ts';

/** What the syntax-aware merge tool makes of the file, if it is on the PATH and leaves no conflict. */
export async function mergirafResult(
  ws: Workspace,
  path: string,
  stages: readonly IndexEntry[],
): Promise<Buffer | undefined> {
  const entries = ([1, 2, 3] as const).flatMap((stage) => stageOf({ stages }, stage, path) ?? []);
  if (entries.length < 3 || !platform.findProgram('mergiraf', ws.git.env)) return undefined;
  const directory = mkdtempSync(join(ws.store.quarantine.directory, 'mergiraf-'));
  const files = await Promise.all(
    entries.map(async ({ stage, oid }) => {
      const file = join(directory, `${stage}${extname(path).replace(/[^\w.]/g, '')}`);
      writeFileSync(file, await ws.store.read(oid, 'blob'));
      return file;
    }),
  );
  const signal = ws.interruption();
  if (signal.aborted) return undefined;
  const { code, stdout } = await runProgram(ws.git, 'mergiraf', ['merge', `--path-name=${path}`, ...files], { signal });
  return code === 0 ? stdout : undefined;
}
