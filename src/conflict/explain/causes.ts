/** Which commit on the new base's side a conflict goes back to. */
import { commitsTouching } from '../../git/history.ts';
import { parseIdentity } from '../../git/identity.ts';
import { decoded, subjectOf } from '../../git/objects/commit-format.ts';
import { changedFiles, type PathChange } from '../../git/objects/trees.ts';
import type { Cause, Conflict } from '../../model/conflict.ts';
import { required } from '../../model/errors.ts';
import type { Sides } from '../../model/merge.ts';
import { directoriesAbove, type Oid, type TreeEntry } from '../../model/objects.ts';
import { authorAndSubject } from '../../stack/branch-log.ts';
import { isoTime } from '../../text/time.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { stageOf } from '../../model/conflict-groups.ts';
import { entryText } from '../model/entry-text.ts';
import type { ConflictSet } from '../model/conflict-set.ts';
import { movedDirectories } from './tree-kinds.ts';

const MOST_COMMITS = 500;
const MOST_COMMITS_READ_FOR_A_FILE = 40;

type ConflictPaths = Pick<Conflict, 'kind' | 'paths' | 'stages'>;

interface PastChange {
  commit: Oid;
  /** The commit's position in the history, from 0 for the newest. */
  age: number;
  change: PathChange;
}

function lineSet(text: string): Set<string> {
  return new Set(text.split(/\r?\n/));
}

/** `originals` holds the `authorAndSubject` of each commit whose copies are left out. */
async function withoutCopies(ws: Workspace, commits: readonly Oid[], originals: ReadonlySet<string>): Promise<Oid[]> {
  const keys = await Promise.all(commits.map((commit) => authorAndSubject(ws, commit)));
  return commits.filter((_, n) => !originals.has(required(keys[n], 'key')));
}

export class Causes {
  private constructor(
    private readonly set: ConflictSet,
    private readonly pastChanges: ReadonlyMap<string, PastChange[]>,
    private readonly pathsOf: (conflict: ConflictPaths) => string[],
  ) {}

  static async find(set: ConflictSet, conflicts: readonly ConflictPaths[]): Promise<Causes> {
    const { ws, trees, history } = set;
    if (!history) return new Causes(set, new Map(), ({ paths }) => paths);
    const { tip, since, ownAncestors } = history;
    // The commit knows a file that upstream renamed by its old name.
    const own = new Map(
      (await changedFiles(ws.store, trees.base, trees.commit)).map((each) => [each.after?.oid, each.path]),
    );
    const pathsOf = (conflict: ConflictPaths): string[] => {
      const [moved = '', original = ''] = conflict.paths;
      if (conflict.kind === 'directory-rename') return [movedDirectories(original, moved)[0]];
      const oid = stageOf(conflict, 3)?.oid;
      return [...new Set([...conflict.paths, (oid && own.get(oid)) ?? moved])];
    };
    const wanted = new Set(conflicts.flatMap(pathsOf));
    const git = ws.store.expose(since ? [tip, since] : [tip]);
    const touching = await commitsTouching(
      git,
      { tips: [tip], excluded: since ? [since] : [] },
      [...wanted],
      MOST_COMMITS,
    );
    // The commit's own ancestors, replayed, change the same files; they are not what it collides with.
    const commits = ownAncestors?.size ? await withoutCopies(ws, touching, ownAncestors) : touching;
    const pastChanges = new Map<string, PastChange[]>([...wanted].map((path) => [path, []]));
    const changes = await Promise.all(
      commits.map(async (commit) => {
        const {
          tree,
          parents: [parent = null],
        } = await ws.store.commit(commit);
        return changedFiles(ws.store, await ws.store.treeOf(parent), tree);
      }),
    );
    for (const [age, commit] of commits.entries()) {
      for (const change of changes[age] ?? []) {
        for (const path of [change.path, ...directoriesAbove(change.path)])
          pastChanges.get(path)?.push({ commit, age, change });
      }
    }
    return new Causes(set, pastChanges, pathsOf);
  }

  /** The last commit to change the conflict's paths. */
  async ofPaths(conflict: ConflictPaths): Promise<Cause | undefined> {
    const [newest] = this.pastChangesOf(conflict);
    return newest && this.describe(newest.commit);
  }

  /** For each hunk, the commit that added and removed most of the lines in which the new base differs. */
  async ofHunks(conflict: ConflictPaths, hunks: readonly Sides<string>[]): Promise<(Cause | undefined)[]> {
    const pastChanges = this.pastChangesOf(conflict);
    const commits = [...new Set(pastChanges.map(({ commit }) => commit))].slice(0, MOST_COMMITS_READ_FOR_A_FILE);
    // A partial clone would have to fetch every version of the file.
    if (commits.length < 2 || this.set.ws.store.promisor) {
      const cause = await this.ofPaths(conflict);
      return hunks.map(() => cause);
    }
    const versions = await Promise.all(
      commits.map(async (commit) => {
        const changes = pastChanges.filter((past) => past.commit === commit).map(({ change }) => change);
        const before = changes.map((change) => change.before);
        const after = changes.map((change) => change.after);
        return { commit, before: await this.lines(before), after: await this.lines(after) };
      }),
    );
    return Promise.all(
      hunks.map((hunk) => {
        const [base, onto] = [lineSet(hunk.base), lineSet(hunk.onto)];
        const added = [...onto].filter((line) => !base.has(line));
        const removed = [...base].filter((line) => !onto.has(line));
        const scores = versions.map(
          ({ before, after }) =>
            2 * added.filter((line) => after.has(line) && !before.has(line)).length +
            removed.filter((line) => before.has(line) && !after.has(line)).length,
        );
        return this.describe(required(commits[scores.indexOf(Math.max(...scores))], 'commit'));
      }),
    );
  }

  private pastChangesOf(conflict: ConflictPaths): PastChange[] {
    return this.pathsOf(conflict)
      .flatMap((path) => this.pastChanges.get(path) ?? [])
      .sort((a, b) => a.age - b.age);
  }

  private async lines(entries: readonly (TreeEntry | undefined)[]): Promise<Set<string>> {
    const texts = await Promise.all(entries.map((entry) => entryText(this.set.ws, entry)));
    return lineSet(texts.filter((text) => text !== undefined).join('\n'));
  }

  private async describe(oid: Oid): Promise<Cause> {
    const commit = await this.set.ws.store.commit(oid);
    const { name, seconds } = parseIdentity(decoded(commit, commit.author));
    return { oid, subject: subjectOf(commit), author: name, date: isoTime(seconds) };
  }
}
