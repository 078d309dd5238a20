/** The hunks on which a repository's merges conflicted, with a way to check a resolution against the committed one. */
import { Session } from '../../src/app/session.ts';
import { ConflictSet } from '../../src/conflict/model/conflict-set.ts';
import { readDocuments } from '../../src/conflict/model/read-documents.ts';
import { hunkViews } from '../../src/conflict/suggest/hunk-choices.ts';
import { entryText } from '../../src/conflict/model/entry-text.ts';
import { linesOf } from '../../src/text/lines.ts';
import { stagesByPath } from '../../src/model/conflict-groups.ts';
import { required } from '../../src/model/errors.ts';
import { mergeBases } from '../../src/git/history.ts';
import { entryAt } from '../../src/git/objects/trees.ts';
import { relabel } from '../../src/merge/labels.ts';
import type { HunkView } from '../../src/model/conflict.ts';
import type { Workspace } from '../../src/workspace/workspace.ts';
import type { Repo } from '#test-support/repo';
import { mergesOf, type Merge } from './clones.ts';

/** `before`, `after` and `committed` have no whitespace. */
export type Hunk = HunkView & {
  merge: string;
  path: string;
  before: string;
  after: string;
  committed: string;
};

export const NAMES = { base: 'the base', onto: 'the trunk', commit: 'the topic' };
const CONTEXT_LINES = 2;
/** One regenerated file or one mass reformatting must not decide the result. */
const MOST_HUNKS_OF_A_MERGE = 20;

const withoutWhitespace = (text: string) => text.replace(/[ \t\r\n]+/g, '');
const nonBlankLines = (text: string) => linesOf(text).map(withoutWhitespace).filter(Boolean);

/** The text must stand in the committed file between the same lines as the hunk did, whitespace aside. */
export function isCommitted({ before, after, committed }: Hunk, text: string): boolean {
  return committed.includes(before + withoutWhitespace(text) + after);
}

async function* hunksOfMerge(ws: Workspace, [merge, first, second]: Merge): AsyncGenerator<Hunk> {
  const result = await relabel(ws.store, await ws.merger().commits(first, second), NAMES);
  const read = async (tree: string, path: string) => entryText(ws, await entryAt(ws.store, tree, path));
  const [ancestor = null] = await mergeBases(ws.git, first, second);
  const { store } = ws;
  const [base, onto, commit] = await Promise.all([store.treeOf(ancestor), store.treeOf(first), store.treeOf(second)]);
  const set = await ConflictSet.of(ws, { base, onto, commit }, result, { commit: second, names: NAMES });
  for (const [path, stages] of stagesByPath(result)) {
    const [marked, final] = [await read(result.tree, path), await read(await ws.store.treeOf(merge), path)];
    if (marked === undefined || final === undefined) continue;
    const document = required((await readDocuments(set, [{ paths: [path], stages }]))[0], 'document');
    const views = hunkViews(document, { path, names: NAMES });
    // Clean text and hunks alternate, so each even region is text.
    const textAt = (n: number): string => {
      const region = document.regions[n];
      return region && 'text' in region ? region.text : '';
    };
    const committed = `\0${withoutWhitespace(final)}\0`;
    for (const [n, view] of views.entries()) {
      const above = [...(n === 0 ? ['\0'] : []), ...nonBlankLines(textAt(2 * n))];
      const below = [...nonBlankLines(textAt(2 * n + 2)), ...(n === views.length - 1 ? ['\0'] : [])];
      const [before, after] = [above.slice(-CONTEXT_LINES).join(''), below.slice(0, CONTEXT_LINES).join('')];
      yield { merge, path, ...view, before, after, committed };
    }
  }
}

/** A hunk that comes up in several merges counts once. */
export async function* conflictedHunks(repo: Repo, mostMerges: number): AsyncGenerator<Hunk> {
  const session = await Session.open(repo.path, { env: repo.env });
  const seen = new Set<string>();
  try {
    for (const merge of mergesOf(repo, `--max-count=${mostMerges}`)) {
      let taken = 0;
      for await (const hunk of hunksOfMerge(session.ws, merge)) {
        const key = JSON.stringify([hunk.base, ...[hunk.onto, hunk.commit].sort()]);
        if (seen.has(key)) continue;
        seen.add(key);
        yield hunk;
        taken++;
        if (taken === MOST_HUNKS_OF_A_MERGE) break;
      }
    }
  } finally {
    await session.close();
  }
}
