import { expect, test } from 'vitest';
import { doctor } from '../../src/app/commands/doctor.ts';
import { Cone } from '../../src/git/cone.ts';
import { listIndex } from '../../src/git/index-file.ts';
import { pathsOf } from '../../src/model/objects.ts';
import { inSession, newRepo } from '../support/scenes.ts';

const FILES = ['top', 'Src/a', 'Src/Deep/b', 'LIB/c', 'LIB/Core/d', 'LIB/other/e', 'Éa/f', 'éB/g', 'far/h'];

test.each([
  { ignoreCase: true, patterns: '--cone src lib/CORE éa éb' },
  { ignoreCase: true, patterns: '--cone --sparse-index SRC/deep' },
  { ignoreCase: true, patterns: "--no-cone /src/ '!/src/deep/' D" },
  { ignoreCase: false, patterns: '--cone src LIB/Core' },
])('with core.ignoreCase=$ignoreCase, $patterns leaves out what git does', async ({ ignoreCase, patterns }) => {
  const repo = newRepo();
  repo.commit('base', Object.fromEntries(FILES.map((path) => [path, 'text\n'])));
  repo.did(`git config core.ignoreCase ${ignoreCase}; git sparse-checkout set ${patterns}`);
  await inSession(repo, async (session) => {
    const { ws } = session;
    const entries = await listIndex(ws.git, { 'index.sparse': 'false' });
    const outside = await (await Cone.of(ws.repo, ws.repo.here)).outside(pathsOf(entries));
    expect(outside).toEqual(new Set(pathsOf(entries.filter(({ skipped }) => skipped))));
    expect((await doctor(session, {})).findings).toEqual([]);
  });
});
