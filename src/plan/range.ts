/** Looks up the words of a range. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { mergeBases } from '../git/history.ts';
import { peelToCommits } from '../git/revisions.ts';
import { ReplantError } from '../model/errors.ts';
import type { Oid } from '../model/objects.ts';
import { refusedFilter, type RangeWord } from '../model/range-syntax.ts';
import { matchesGlob } from '../text/glob.ts';
import type { Workspace } from '../workspace/workspace.ts';

export interface Tip {
  oid: Oid;
  /** The ref that was named, if one was. */
  ref: string | undefined;
  /** False for a ref that only a glob or the current stack brought in. */
  named: boolean;
}

/** What one word contributes. */
export interface RangePart {
  text: string;
  tips: Tip[];
  excluded: Oid[];
}

export interface Range {
  parts: RangePart[];
  firstParent: boolean;
  excludeFirstParentOnly: boolean;
  /** Each commit given to --ancestry-path; undefined for the bare option. */
  ancestryPaths: (Oid | undefined)[];
  most: number | undefined;
}

async function lookUp(ws: Workspace, name: string): Promise<Tip> {
  try {
    return { ...(await ws.resolve(name || 'HEAD')), named: true };
  } catch (error) {
    const isPath = !name.includes('\0') && ws.repo.here.root !== undefined && existsSync(join(ws.repo.startedIn, name));
    throw isPath && name ? refusedFilter(`the pathspec "${name}"`) : error;
  }
}

async function revisionPart(ws: Workspace, text: string): Promise<RangePart> {
  if (text.startsWith('^')) return { text, tips: [], excluded: [(await lookUp(ws, text.slice(1))).oid] };

  const [, left, dots, right = ''] = text.startsWith(':/') ? [] : (/^(.*?)(\.\.\.?)(.*)$/s.exec(text) ?? []);
  if (left !== undefined) {
    const [from, to] = [await lookUp(ws, left), await lookUp(ws, right)];
    if (dots === '..') return { text, tips: [to], excluded: [from.oid] };
    return { text, tips: [from, to], excluded: await mergeBases(ws.git, from.oid, to.oid) };
  }

  const [, name, suffix = ''] = /^(.+)\^(!|@|-\d*)$/s.exec(text) ?? [];
  const tip = await lookUp(ws, name ?? text);
  if (name === undefined) return { text, tips: [tip], excluded: [] };
  const { parents } = await ws.store.commit(tip.oid);
  if (suffix === '!') return { text, tips: [tip], excluded: parents };
  if (suffix === '@') return { text, tips: parents.map((oid) => ({ oid, ref: undefined, named: true })), excluded: [] };
  const parent = parents[Number(suffix.slice(1) || 1) - 1];
  if (parent) return { text, tips: [tip], excluded: [parent] };
  throw new ReplantError(`"${text}" names a parent that ${name} does not have`, 'Check the number after "^-".');
}

/** The refs that `--branches`, `--glob` and their like stand for. */
async function globbedTips(ws: Workspace, prefix: string, glob: string | undefined, skipped: string[]): Promise<Tip[]> {
  const full = prefix || glob?.startsWith('refs/') ? prefix + (glob ?? '') : `refs/${glob ?? ''}`;
  const pattern = /[?*[\\]/.test(full) ? full : `${full.replace(/\/$/, '')}/*`;
  const refs = ws.refs
    .names('refs/')
    .filter((name) => !name.startsWith('refs/replant/'))
    .filter(
      (name) => matchesGlob(pattern, name) && !skipped.some((each) => matchesGlob(each, name.slice(prefix.length))),
    )
    .flatMap((name) => ws.refs.get(name) ?? []);
  return (await peelToCommits(ws.git, refs)).map(({ name, oid }) => ({ oid, ref: name, named: false }));
}

export async function resolveRange(ws: Workspace, words: readonly RangeWord[]): Promise<Range> {
  const range: Range = {
    parts: [],
    firstParent: false,
    excludeFirstParentOnly: false,
    ancestryPaths: [],
    most: undefined,
  };
  let negated = false;
  const skipped: string[] = [];
  const add = ({ text, tips, excluded }: RangePart): void => {
    const flipped = {
      text,
      tips: excluded.map((oid) => ({ oid, ref: undefined, named: true })),
      excluded: tips.map((tip) => tip.oid),
    };
    range.parts.push(negated ? flipped : { text, tips, excluded });
  };

  for (const word of words) {
    switch (word.kind) {
      case 'revision':
        // Two negations name a tip again, and a named branch has to move.
        if (negated && word.text.startsWith('^')) range.parts.push(await revisionPart(ws, word.text.slice(1)));
        else add(await revisionPart(ws, word.text));
        break;
      case 'refs':
        add({ text: '', tips: await globbedTips(ws, word.prefix, word.glob, skipped.splice(0)), excluded: [] });
        break;
      case 'all': {
        const { head } = ws.refs;
        const detached = 'detached' in head ? [{ oid: head.detached, ref: 'HEAD', named: false }] : [];
        add({
          text: '',
          tips: [...(await globbedTips(ws, '', 'refs/*', skipped.splice(0))), ...detached],
          excluded: [],
        });
        break;
      }
      case 'not':
        negated = !negated;
        break;
      case 'exclude':
        skipped.push(word.glob);
        break;
      case 'first-parent':
        range.firstParent = true;
        break;
      case 'exclude-first-parent-only':
        range.excludeFirstParentOnly = true;
        break;
      case 'ancestry-path':
        range.ancestryPaths.push(word.commit === undefined ? undefined : (await ws.resolve(word.commit)).oid);
        break;
      case 'count':
        range.most = word.most;
    }
  }
  return range;
}
