import { commitsJoining, submoduleHasCommit, submoduleGit } from '../../git/submodule.ts';
import { MODE, shortOid, type Oid } from '../../model/objects.ts';
import { listed } from '../../text/display.ts';
import { shellLine } from '../../text/shell.ts';
import { sideOptions } from './file-kinds.ts';
import type { Group } from '../../model/conflict-groups.ts';
import type { ConflictSet } from '../model/conflict-set.ts';
import type { Explanation } from './explanation.ts';

async function search(
  set: ConflictSet,
  path: string,
  onto: Oid,
  commit: Oid,
): Promise<{ advice: string; found: Oid[] }> {
  const git = submoduleGit(set.ws.repo, path);
  if (!git) {
    const command = shellLine(['git', 'submodule', 'update', '--init', '--', path]);
    return { advice: `It is not checked out, so its history cannot be searched (${command}).`, found: [] };
  }
  const present = await Promise.all([onto, commit].map((oid) => submoduleHasCommit(git, oid)));
  const absent = [onto, commit].filter((_, n) => !present[n]).map(shortOid);
  if (absent.length) {
    return { advice: `Its checkout lacks ${listed(absent)} (${shellLine(['git', '-C', path, 'fetch'])}).`, found: [] };
  }
  const found = await commitsJoining(git, onto, commit);
  const advice = found.length
    ? `${listed(found.map(shortOid))} ${found.length > 1 ? 'each contain' : 'contains'} both.`
    : 'No commit in it contains both: merge them there and stage the submodule, or take a side.';
  return { advice, found };
}

export async function explainSubmodule(
  set: ConflictSet,
  group: Group,
  path: string,
  onto: Oid,
  commit: Oid,
): Promise<Explanation> {
  const { names } = set;
  const { advice, found } = await search(set, path, onto, commit);
  return {
    kind: 'submodule',
    path,
    hint: `The submodule ${path} is at ${shortOid(onto)} in ${names.onto} and at ${shortOid(commit)} in ${names.commit}. ${advice}`,
    options: [
      ...sideOptions(set, group, path, 'commit'),
      ...found.map((oid) => ({
        id: found.length === 1 ? 'suggested' : shortOid(oid),
        label: `take ${shortOid(oid)}, which contains both`,
        remedy: { edits: [[path, { mode: MODE.submodule, oid }] as const] },
      })),
    ],
  };
}
