import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PROGRAM, PROJECT } from '../support/repo.ts';
import { clash, inSession, isThorough, sparse, stack, stopped, text } from '../support/scenes.ts';

const dirty = (repo) => repo.write({ untracked: 'untracked\n', f: repo.read('f').replace('line 22', 'uncommitted') });
const autostashed = () => stopped(dirty(clash()).config({ 'rebase.autoStash': true }));

const SCENES = {
  replay: { build: () => dirty(stack()), line: '--onto main --autostash' },
  stop: { build: () => dirty(clash()), line: '--onto main --autostash' },
  'stop in a scratch worktree': { build: () => dirty(clash()), line: '--onto main' },
  continue: {
    build: () =>
      autostashed()
        .write({ f: text({ 15: 'resolved' }) })
        .did('git add f'),
    line: '--continue',
  },
  abort: { build: autostashed, line: '--abort' },
  undo: { build: () => stack().did('git replant --onto main').write({ 'b1.txt': 'uncommitted\n' }), line: 'undo' },
  reset: { build: () => sparse(true).write({ 'in/f': 'uncommitted\n' }), line: 'reset HEAD~1' },
};

/** With fixed dates, every run makes the same commits. */
const DATES = { GIT_COMMITTER_DATE: '1700000000 +0000' };

/** A quick run takes every step of a replay, and of the rest a sample that SEED shifts. */
const strideFor = (scene) => (isThorough || scene === 'replay' ? 1 : 17);

test.each(Object.keys(SCENES).flatMap((scene) => ['kill', 'git', 'full'].map((fault) => [scene, fault])))(
  '%s, with a fault of the kind "%s", happens completely or not at all',
  async (scene, fault) => {
    const { build, line } = SCENES[scene];
    const original = build();
    const look = (repo) =>
      repo.state() +
      repo.sh(
        'set +e; cat untracked 2>&1; ls .git/replant/stop.json 2>&1; git worktree list | wc -l; git fsck --no-dangling 2>&1',
      );
    const run = (env) => {
      const repo = original.copy('work');
      const args = ['--require', join(PROJECT, 'test/support/saboteur.cjs'), PROGRAM, ...line.split(' ')];
      return { repo, ...repo.run(process.execPath, args, { code: null, env: { ...DATES, FAULT: fault, ...env } }) };
    };
    const before = look(original);
    const after = look(run({ FAULT_COUNT: original.at('../count').path }).repo);
    const steps = Number(original.read('../count'));
    expect(after).not.toBe(before);
    expect(steps).toBeGreaterThan(3);

    const stride = Math.min(strideFor(scene), steps);
    for (let at = 1 + ((Number(process.env.SEED ?? 1) + (steps >> 1)) % stride); at <= steps; at += stride) {
      const { repo, code, stderr } = run({ FAULT_AT: String(at) });
      const where = `step ${at} of ${steps}: exit ${code}, ${stderr}`;
      expect(stderr, where).not.toMatch(/\n {4}at |unexpected failure/);
      if (code === 128) expect(stderr, where).toMatch(/^error: .*\nhint: /m);
      if (repo.has('.git/replant/journal'))
        expect(await inSession(repo, (session) => session.recoveries.join()), where).toMatch(/finished|rolled back/);
      const allowed =
        code === null || /doctor --fix/.test(stderr) ? [before, after] : code === 128 ? [before] : [after];
      expect(allowed, where).toContain(look(repo));
    }
  },
);
