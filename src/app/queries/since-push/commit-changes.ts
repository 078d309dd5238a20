/** The commits that were pushed against those of today: which were added, dropped, reworded or edited. */
import { decoded, subjectOf } from '../../../git/objects/commit-format.ts';
import type { Oid } from '../../../model/objects.ts';
import type { CommitSincePush } from '../../../model/since-push.ts';
import { editsOfRanges, isDistinctive, ownChange } from '../../../stack/edits.ts';
import type { Workspace } from '../../../workspace/workspace.ts';
import type { PushedCommits } from './pushed-commits.ts';

interface Version {
  oid: Oid;
  author: string;
  subject: string;
  message: string;
  /** Its edited lines, as one text. */
  change: string;
  distinctiveEdits: Set<string>;
}

type Likeness = (old: Version, next: Version) => boolean;

/** For commits that differ in their author or their subject. The surest comes first. */
const LIKENESSES: readonly Likeness[] = [
  (old, next) => old.change !== '' && old.change === next.change,
  (old, next) => old.subject === next.subject,
  (old, next) =>
    old.author === next.author && [...old.distinctiveEdits].some((edit) => next.distinctiveEdits.has(edit)),
];

/** Merges are left out: they bring in the base, and what was edited in one shows in the patch. */
async function versionsOf(ws: Workspace, oids: readonly Oid[]): Promise<Version[]> {
  const read = await Promise.all(oids.map(async (oid) => ({ oid, commit: await ws.store.commit(oid) })));
  const plain = read.filter(({ commit }) => commit.parents.length < 2);
  const edits = await editsOfRanges(ws, await Promise.all(plain.map(({ oid }) => ownChange(ws, oid))));
  return plain.map(({ oid, commit }, n) => ({
    oid,
    author: decoded(commit, commit.author),
    subject: subjectOf(commit),
    message: decoded(commit, commit.message),
    change: edits[n]?.join('\n') ?? '',
    distinctiveEdits: new Set(edits[n]?.filter(isDistinctive)),
  }));
}

/** Each of today's commits that has a pushed version, with that version. */
function paired(olds: readonly Version[], news: readonly Version[], copies: Map<Oid, Oid>): Map<Version, Version> {
  const byCopy = new Map(olds.map((old) => [copies.get(old.oid), old]));
  const unpaired = new Set(olds.filter(({ oid }) => !copies.has(oid)));
  const pairs = new Map<Version, Version>();
  for (const next of news) {
    const old = byCopy.get(next.oid);
    if (old) pairs.set(next, old);
  }
  for (const isAlike of LIKENESSES) {
    for (const next of news.filter((each) => !pairs.has(each))) {
      const old = [...unpaired].find((each) => isAlike(each, next));
      if (!old) continue;
      pairs.set(next, old);
      unpaired.delete(old);
    }
  }
  return pairs;
}

function difference(old: Version | undefined, next: Version): CommitSincePush[] {
  const commit = { old: old?.oid ?? null, new: next.oid, subject: next.subject };
  if (!old) return [{ change: 'added', ...commit }];
  const isReworded = old.message.trimEnd() !== next.message.trimEnd();
  const messages = isReworded ? { oldMessage: old.message, newMessage: next.message } : {};
  if (old.change !== next.change) return [{ change: 'edited', ...commit, ...messages }];
  return isReworded ? [{ change: 'reworded', ...commit, ...messages }] : [];
}

export async function commitChanges(
  ws: Workspace,
  { above, copies, handedDown, foreign }: PushedCommits,
  own: readonly Oid[],
): Promise<CommitSincePush[]> {
  const wasRewritten = (oid: Oid): boolean => copies.get(oid) !== oid;
  const pushedOwn = above.filter((oid) => !foreign.has(oid) && !handedDown.has(oid));
  const [olds, news, beneath] = await Promise.all([
    versionsOf(ws, pushedOwn.filter(wasRewritten)),
    versionsOf(ws, own.filter(wasRewritten)),
    versionsOf(ws, [...handedDown]),
  ]);
  const pairs = paired(olds, news, copies);
  const kept = new Set(pairs.values());
  const dropped = ({ oid, subject }: Version): CommitSincePush => ({ change: 'dropped', old: oid, new: null, subject });
  return [
    ...beneath.map((old) => ({ ...dropped(old), isBeneath: true })),
    ...olds.filter((old) => !kept.has(old)).map(dropped),
    ...news.flatMap((next) => difference(pairs.get(next), next)),
  ];
}
