/** Finds the branches of a stop again, whatever they have been renamed to while it waited. */
import { hasCommit } from '../git/lookup.ts';
import { readReflogs } from '../git/reflog.ts';
import { refsContaining, type RefSnapshot } from '../git/refs.ts';
import { pastNamesAndTips } from '../git/renames.ts';
import type { Repository, Worktree } from '../git/repository.ts';
import type { Oid } from '../model/objects.ts';
import { BRANCH_PREFIX, isBranch, shortRefName, type Ref } from '../model/refs.ts';
import { listed } from '../text/display.ts';
import type { Stop } from '../storage/stop-file.ts';
import { branchesAtStop } from '../storage/stop-ref.ts';

export type BranchFate =
  | { kind: 'renamed'; name: string }
  /** Its name may have passed to another branch. */
  | { kind: 'deleted' }
  | { kind: 'unclear'; candidates: string[] };

/** By the name that the stop knows. A branch that still goes by that name is left out. */
export type BranchFates = ReadonlyMap<string, BranchFate>;

interface Branch extends Ref {
  hasReflog: boolean;
  past: Ref[];
  /** Whether a branch had this name and this value when the stop was staged. */
  isAsAtStop: boolean;
  /** Its name when the stop was staged. Undefined for a new branch, and where no reflog tells. */
  nameAtStop: string | undefined;
}

/** The branches that the stop will move, rename or return to. `all` are the branches when it was staged. */
function branchesOf({ plan, home }: Stop, all: readonly Ref[] = []): Ref[] {
  const values = new Map(plan.moves.map(({ ref, old }) => [ref, old]));
  if ('branch' in home.head && home.oid && !values.has(home.head.branch)) values.set(home.head.branch, home.oid);
  for (const { name, oid } of all) {
    if (!values.has(name) && plan.renames?.some(({ from }) => from === name)) values.set(name, oid);
  }
  return [...values].filter(([name]) => isBranch(name)).map(([name, oid]) => ({ name, oid }));
}

async function describe(repo: Repository, refs: RefSnapshot, atStop: ReadonlyMap<string, Oid>): Promise<Branch[]> {
  const wasAtStop = ({ name, oid }: Ref): boolean => atStop.get(name) === oid;
  const reflogs = await readReflogs(
    repo.git,
    refs.branches.map(({ name }) => name),
  );
  return refs.branches.map((ref) => {
    const past = pastNamesAndTips(ref, reflogs.get(ref.name) ?? []);
    const nameAtStop = past.find(wasAtStop)?.name;
    return { ...ref, past, nameAtStop, hasReflog: reflogs.has(ref.name), isAsAtStop: wasAtStop(ref) };
  });
}

function unclear(candidates: readonly Branch[]): BranchFate {
  return { kind: 'unclear', candidates: candidates.map(({ name }) => name) };
}

/** `knowsAll` says that every branch of the time is known, and not only the stop's own. */
async function fateOf(
  repo: Repository,
  old: Ref,
  branches: readonly Branch[],
  knowsAll: boolean,
): Promise<BranchFate | undefined> {
  const namesake = branches.find(({ name }) => name === old.name);
  const others = branches.filter((branch) => branch !== namesake);
  const isUnchanged = namesake?.nameAtStop === old.name;
  // The rename may be older than the stop.
  if (isUnchanged && !knowsAll) return undefined;
  const [renamed, ...rivals] = others.filter(({ nameAtStop }) => nameAtStop === old.name);
  if (renamed) return rivals.length ? unclear([renamed, ...rivals]) : { kind: 'renamed', name: renamed.name };
  if (isUnchanged) return undefined;

  // No reflog proves a rename. That leaves the branches that hold its commits and have no other explanation.
  const isPresent = others.some(({ oid }) => oid === old.oid) || (await hasCommit(repo.git, old.oid));
  const holders = isPresent ? await refsContaining(repo.git, [old.oid], [BRANCH_PREFIX]) : [];
  const hasGrown = holders.includes(old.name) && namesake?.nameAtStop === undefined;
  if (hasGrown) return undefined;
  const candidates = others.filter(({ name, oid, past, hasReflog, nameAtStop, isAsAtStop }) => {
    if (!holders.includes(name)) return false;
    if (past.some((earlier) => earlier.name === old.name)) return !namesake || !isAsAtStop;
    return nameAtStop === undefined && (!hasReflog || (oid === old.oid && !namesake));
  });
  const [only, ...more] = candidates;
  if (!only) return namesake && namesake.nameAtStop === undefined ? undefined : { kind: 'deleted' };
  const isCertain = knowsAll && !namesake && more.length === 0 && only.oid === old.oid && !only.hasReflog;
  return isCertain ? { kind: 'renamed', name: only.name } : unclear(candidates);
}

/** `owner` is the worktree whose stop it is. */
export async function fatesOfBranches(
  repo: Repository,
  refs: RefSnapshot,
  owner: Worktree,
  stop: Stop,
): Promise<BranchFates> {
  const all = await branchesAtStop(repo, refs, owner);
  const own = branchesOf(stop, all);
  const atStop = new Map([...own, ...(all ?? [])].map(({ name, oid }) => [name, oid]));
  const isQuiet =
    own.every(({ name }) => refs.get(name)) && refs.branches.every(({ name, oid }) => atStop.get(name) === oid);
  const renamed = new Map<string, BranchFate>();
  if (isQuiet) return renamed;
  const branches = await describe(repo, refs, atStop);
  for (const { name, oid } of own) {
    const rename = await fateOf(repo, { name, oid: atStop.get(name) ?? oid }, branches, all !== undefined);
    if (rename) renamed.set(name, rename);
  }
  // A branch without a reflog can look like the successor of two that stood on one commit.
  const renames = [...renamed].flatMap(([old, rename]) =>
    rename.kind === 'renamed' ? [{ old, name: rename.name }] : [],
  );
  for (const { old, name } of renames) {
    if (renames.some((other) => other.old !== old && other.name === name))
      renamed.set(old, { kind: 'unclear', candidates: [name] });
  }
  return renamed;
}

/** Every name that the branch may have now. */
export function possibleNames(renamed: BranchFates, ref: string): string[] {
  const rename = renamed.get(ref);
  if (rename?.kind === 'renamed') return [rename.name];
  return rename?.kind === 'unclear' ? [ref, ...rename.candidates] : [ref];
}

export function describeUnclearRename(ref: string, candidates: readonly string[]): string {
  return `it is unclear whether ${shortRefName(ref)} was renamed while the replay waited: ${listed(candidates.map(shortRefName))} may be that branch`;
}

/** Where HEAD returns to. Rather than guess at a branch, it stays detached. */
export function homeAfter(renamed: BranchFates, home: Stop['home']): { home: Stop['home']; warnings: string[] } {
  if (!('branch' in home.head)) return { home, warnings: [] };
  const rename = renamed.get(home.head.branch);
  if (rename?.kind === 'renamed') return { home: { ...home, head: { branch: rename.name } }, warnings: [] };
  if (rename?.kind !== 'unclear' || home.oid === null) return { home, warnings: [] };
  return {
    home: { ...home, head: { detached: home.oid } },
    warnings: [`${describeUnclearRename(home.head.branch, rename.candidates)}. HEAD returns to its commit, detached`],
  };
}
