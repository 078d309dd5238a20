/**
 * Replays the topics that real repositories merged onto other commits of their trunks, with --verify-with-git, and
 * compares every tree and every staged conflict with git cherry-pick's.
 */
import { isDeepStrictEqual, parseArgs } from 'node:util';
import { abortReplay } from '../../src/app/commands/continue.ts';
import { perform, propose } from '../../src/app/commands/replay.ts';
import { Session } from '../../src/app/session.ts';
import { cherryPicks, staged, type Picks } from '#test-support/judge';
import type { Repo } from '#test-support/repo';
import { required } from '../../src/model/errors.ts';
import { forEachClone, mergesOf } from './clones.ts';

interface Topic {
  fork: string;
  tip: string;
  onto: string;
}

const MOST_COMMITS = 40;
/** For a topic that stood on the trunk's tip: how far back its new base lies, in turn. The far ones bring renames. */
const DISTANCES = [5, 50, 500];

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { commits: { type: 'string', default: '500' } },
});

/** The new base lies on the trunk before the merge, since a later one would have the topic already. */
function* topicsOf(repo: Repo): Generator<Topic> {
  for (const [n, [, trunk, tip]] of mergesOf(repo, '--first-parent').entries()) {
    const commits = repo
      .git('rev-list', '--parents', `${trunk}..${tip}`)
      .split('\n')
      .map((line) => line.split(' '));
    if (commits.length > MOST_COMMITS || commits.some((line) => line.length !== 2)) continue;
    const fork = required(commits.at(-1)?.[1], 'the fork point');
    const older = repo.git('rev-list', '--first-parent', `--skip=${DISTANCES[n % DISTANCES.length]}`, '-1', fork);
    if (fork !== trunk) yield { fork, tip, onto: trunk };
    else if (older) yield { fork, tip, onto: older };
  }
}

async function replayed(repo: Repo, { fork, tip, onto }: Topic, totals: Record<string, number>): Promise<Picks> {
  repo.sh(`git reset -q --hard; git clean -qfdx; git checkout -qf -B topic ${tip}`);
  const session = await Session.open(repo.path, { env: repo.env, verifyWithGit: true });
  try {
    const request: Parameters<typeof propose>[1] = {
      mode: 'onto',
      target: onto,
      range: [`${fork}..topic`],
      empty: 'keep',
      reapplyCherryPicks: true,
    };
    const { outcome } = await perform(session, await propose(session, request), { autostash: true });
    const trees = repo.git('log', '--reverse', '--format=%T', `${onto}..HEAD`).split('\n').filter(Boolean);
    for (const { counts } of session.ws.usedMergers) {
      for (const [key, amount] of Object.entries({ ...counts })) totals[key] = (totals[key] ?? 0) + amount;
    }
    if (outcome !== 'stopped') return { trees };
    const conflict = staged(repo);
    await abortReplay(session);
    return { trees, conflict, hasCrashed: false };
  } finally {
    await session.close();
  }
}

await forEachClone(positionals, async (repo, name) => {
  const totals = { topics: 0, commits: 0, conflicts: 0, differences: 0 };
  for (const topic of topicsOf(repo)) {
    if (totals.commits >= Number(values.commits)) break;
    const expected = cherryPicks(repo, topic.onto, `${topic.fork}..${topic.tip}`);
    const actual = await replayed(repo, topic, totals).catch((error: Error) => error);
    totals.topics++;
    totals.commits += expected.trees.length + Number('conflict' in expected);
    totals.conflicts += Number('conflict' in expected);
    if (isDeepStrictEqual(actual, expected)) continue;
    totals.differences++;
    process.exitCode = 1;
    console.error(
      `differs: ${topic.fork}..${topic.tip} onto ${topic.onto} ${actual instanceof Error ? actual.message : ''}`,
    );
  }
  console.log(name, JSON.stringify(totals));
});
