/** What git was merging when it left a conflict, and what people call the two sides. */
import { isAncestor, listCommits, mergeBases } from '../../git/history.ts';
import { changedFiles } from '../../git/objects/trees.ts';
import { readReflog } from '../../git/reflog.ts';
import { readRef } from '../../git/refs.ts';
import { squashedCommit, type StoppedCommand } from '../../git/stopped-command.ts';
import type { Sides } from '../../model/merge.ts';
import { describeCommit, shortOid, type CommitSummary, type IndexEntry, type Oid } from '../../model/objects.ts';
import { BRANCH_PREFIX, REMOTE_PREFIX, shortRefName, TAG_PREFIX } from '../../model/refs.ts';
import { authorAndSubject } from '../../stack/branch-log.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import type { OntoHistory } from '../model/conflict-set.ts';
import type { IndexMerge } from './from-index.ts';

/** The side of stage 3. */
export interface Incoming extends Pick<IndexMerge, 'trees' | 'commits'> {
  name: string;
  /** What git's markers are likely to call it. */
  label: string;
  commit?: CommitSummary;
  /** Its last commit that HEAD's side builds on too. */
  since?: Oid;
  /** The stash entry that it is, as in `stash@{0}`. */
  stash?: string;
}

const MOST_STASHES_COMPARED = 50;
const MOST_REFLOG_ENTRIES_READ = 1000;

/** A ref at the commit, preferably the one that the user typed. */
function refNameOf({ refs }: Workspace, commit: Oid, typed: string | undefined, except?: string): string | undefined {
  const names = [BRANCH_PREFIX, REMOTE_PREFIX, TAG_PREFIX]
    .flatMap((prefix) => refs.under(prefix))
    .filter(({ name, oid }) => oid === commit && name !== except)
    .map(({ name }) => shortRefName(name));
  return names.find((name) => name === typed) ?? names.find((name) => name.endsWith(`/${typed}`)) ?? names[0];
}

async function summaryOf(ws: Workspace, commit: Oid): Promise<string> {
  return describeCommit(await ws.store.summary(commit));
}

async function picked({ store, refs }: Workspace, oid: Oid, isRevert = false): Promise<Incoming> {
  const commit = await store.summary(oid);
  const { tree, parents } = await store.commit(oid);
  const [parent] = parents;
  const [onto, before] = [await store.treeOf(refs.headOid ?? null), await store.treeOf(parent ?? null)];
  const name = describeCommit(commit);
  const label = `${shortOid(oid)} (${commit.subject})`;
  if (!isRevert) return { name, label, commit, since: parent, trees: { base: before, onto, commit: tree } };
  const trees = { base: tree, onto, commit: before };
  return { name: `the revert of ${name}`, label: `parent of ${label}`, commit, since: oid, trees };
}

async function merged(ws: Workspace, tips: readonly Oid[], message = ''): Promise<Incoming> {
  const { store, refs } = ws;
  const [, typed, remote] = /'(.+?)'(?: of (\S+))?/.exec(message) ?? [];
  const pulled = remote && tips.length === 1 ? `${typed} of ${remote}` : undefined;
  const names = tips.map(async (oid) => refNameOf(ws, oid, typed, refs.currentBranch) ?? pulled ?? summaryOf(ws, oid));
  const name = (await Promise.all(names)).join(' and ');
  const tip = tips.at(-1);
  const head = refs.headOid;
  const incoming = { name, label: typed ?? name, commit: tip ? await store.summary(tip) : undefined, since: tip };
  if (!tip || !head || tips.length > 1) return incoming;
  const [base = null] = await mergeBases(ws.git, head, tip);
  const trees = { base: await store.treeOf(base), onto: await store.treeOf(head), commit: await store.treeOf(tip) };
  return { ...incoming, trees, commits: base ? { onto: head, commit: tip } : undefined };
}

async function patched(ws: Workspace, source: Oid | undefined, subject = ''): Promise<Incoming> {
  const isHere = source !== undefined && (await readRef(ws.git, `${source}^{commit}`)) !== undefined;
  return { ...(isHere ? await picked(ws, source) : {}), name: `the patch "${subject}"`, label: subject };
}

/** git does not note which entry it applied, so this is the newest that makes the changes in the stages. */
export async function appliedStash(ws: Workspace, stages: readonly IndexEntry[]): Promise<Incoming | undefined> {
  const { store } = ws;
  if (!ws.refs.get('refs/stash')) return undefined;
  const blobsAt = (stage: number): Set<Oid | undefined> =>
    new Set(stages.filter((entry) => entry.stage === stage).map(({ oid }) => oid));
  const [bases, results] = [blobsAt(1), blobsAt(3)];
  for (const [n, { oid }] of (await readReflog(ws.git, 'refs/stash', MOST_STASHES_COMPARED)).entries()) {
    const { tree, parents } = await store.commit(oid);
    const changes = await changedFiles(store, await store.treeOf(parents[0] ?? null), tree);
    const fits = changes.some(({ before, after }) =>
      results.size ? results.has(after?.oid) : !after && bases.has(before?.oid),
    );
    const stash = `stash@{${n}}`;
    if (fits) return { ...(await picked(ws, oid)), name: stash, label: 'Stashed changes', stash };
  }
  return undefined;
}

/** For a command that notes nothing, such as `git apply -3`. `label` is the one in its markers. */
export async function incomingOfNoCommand(
  ws: Workspace,
  stages: readonly IndexEntry[],
  label: string,
): Promise<Incoming> {
  const [, revert, id] = /^(parent of )?([0-9a-f]{4,64}) \(/.exec(label) ?? [];
  const commit = id && (await readRef(ws.git, `${id}^{commit}`));
  if (commit) return picked(ws, commit, revert !== undefined);
  const squashed = squashedCommit(ws.repo.here);
  if (squashed && label !== 'Stashed changes') return merged(ws, [squashed], `'${label}'`);
  const isLocal = label === 'local' || label === 'Stashed changes';
  const name = isLocal ? 'your uncommitted work' : 'the incoming change';
  return (await appliedStash(ws, stages)) ?? { name, label };
}

export async function incomingOfCommand(
  ws: Workspace,
  { applying, subject, rebase }: StoppedCommand,
): Promise<Incoming> {
  const [commit] = applying?.commits ?? [];
  if (applying?.how === 'patch') return patched(ws, commit, subject);
  if (!applying || !commit) {
    const { headOid } = ws.refs;
    const head = headOid ? await ws.store.summary(headOid) : undefined;
    return { name: head ? describeCommit(head) : 'the incoming change', label: 'incoming', commit: head };
  }
  if (applying.how !== 'merge') return picked(ws, commit, applying.how === 'revert');
  const incoming = await merged(ws, applying.commits, subject);
  if (!rebase?.original) return incoming;
  const original = await ws.store.summary(rebase.original);
  return { ...incoming, name: `the side that ${describeCommit(original)} merges`, commit: original };
}

/** The branch that the result goes to. */
export function branchOf({ refs }: Workspace, command: StoppedCommand | undefined): string {
  const ref = command?.rebase?.ref ?? refs.currentBranch;
  return ref ? shortRefName(ref) : 'the detached HEAD';
}

async function nameOfNewBase(ws: Workspace, onto: Oid, rebased: string | undefined): Promise<string> {
  const entries = await readReflog(ws.git, 'HEAD', MOST_REFLOG_ENTRIES_READ);
  const starts = entries
    .filter(({ oid }) => oid === onto)
    .map(({ message }) => /\(start\): checkout (\S+)$/.exec(message));
  const typed = starts.find(Boolean)?.[1];
  // The branch may have moved on since the rebase began.
  if (typed && typed !== 'HEAD' && ws.refs.matching(typed).length) return typed;
  return refNameOf(ws, onto, typed, rebased) ?? summaryOf(ws, onto);
}

async function nameOfOnto(ws: Workspace, command: StoppedCommand | undefined): Promise<string> {
  const { currentBranch, headOid } = ws.refs;
  const rebase = command?.rebase;
  if (rebase && command.applying?.how === 'merge') return `${branchOf(ws, command)} so far`;
  if (rebase?.onto) return nameOfNewBase(ws, rebase.onto, rebase.ref);
  if (currentBranch || !headOid) return branchOf(ws, command);
  return refNameOf(ws, headOid, undefined) ?? summaryOf(ws, headOid);
}

export async function namesOf(
  ws: Workspace,
  command: StoppedCommand | undefined,
  incoming: Incoming,
): Promise<Sides<string>> {
  return { base: 'before either', onto: await nameOfOnto(ws, command), commit: incoming.name };
}

export async function historyOf(
  ws: Workspace,
  command: StoppedCommand | undefined,
  { since }: Incoming,
  names: Sides<string>,
): Promise<OntoHistory | undefined> {
  const tip = ws.refs.headOid;
  if (!tip) return undefined;
  const newBase = command?.applying?.how === 'pick' ? command.rebase?.onto : undefined;
  if (!newBase || !since) return { tip, since: since ?? null };
  const ancestors = await listCommits(ws.git, { tips: [since], excluded: [newBase] });
  return {
    tip,
    since,
    ownAncestors: new Set(await Promise.all(ancestors.map((commit) => authorAndSubject(ws, commit)))),
    ownerOf: async (cause) =>
      cause && !(await isAncestor(ws.git, cause, newBase)) ? `${branchOf(ws, command)} so far` : names.onto,
  };
}
