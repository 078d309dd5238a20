/** Which commit a hunk belongs to, or why none can be named. */
import type { CommitGraph } from '../model/graph.ts';
import { shortOid, type Oid } from '../model/objects.ts';
import type { StayCause } from '../model/report.ts';
import { listed } from '../text/display.ts';
import type { Version } from './file-history.ts';
import type { Hunk, LinesHunk } from './hunks.ts';
import { following, followingLines, lastChange, linesNeeded } from './trace.ts';

export interface Staying {
  cause: StayCause;
  reason: string;
}

export type Verdict = { owner: Oid } | Staying;

function outside(what: string): Staying {
  return { cause: 'outside-stack', reason: `no commit of the stack changed ${what}` };
}

function shared(reason: string): Staying {
  return { cause: 'several-owners', reason };
}

function ownerOfLines(stack: CommitGraph, newest: Version, hunk: LinesHunk, lineCount: number): Verdict {
  const isInsertion = hunk.start === hunk.end;
  const { start, end } = linesNeeded(hunk);
  const owners = new Set<Oid>();
  let hasOlderLines = false;
  for (let line = Math.max(start, 0); line < Math.min(end, lineCount); line++) {
    const changed = lastChange(stack, newest, followingLines({ start: line, end: line + 1 }));
    if (changed) owners.add(changed.commit);
    else hasOlderLines = true;
  }
  // A commit that removed lines from among these owns none of them, and has changed them all the same.
  const last = lastChange(stack, newest, following(hunk));
  if (last) owners.add(last.commit);

  const [owner, another] = owners;
  const names = listed([...owners].map(shortOid));
  if (!owner) return outside(isInsertion ? 'the lines around it' : 'these lines');
  if (another)
    return shared(isInsertion ? `it lies between changes of ${names}` : `${names} each changed a part of it`);
  if (hasOlderLines && !isInsertion) return shared(`${names} changed only a part of it, and the rest is older`);
  return { owner };
}

/** A file that is replaced or deleted as a whole is one commit's only if that commit added it as it is. */
function ownerOfFile(stack: CommitGraph, newest: Version, hunk: Hunk): Verdict {
  const last = lastChange(stack, newest, following(hunk));
  if (!last) return outside(hunk.kind === 'mode' ? 'its mode' : 'this file');
  const wasAdded = last.parents.every(({ version }) => !version.entry);
  if (hunk.kind === 'mode' || wasAdded) return { owner: last.commit };
  return shared(`${shortOid(last.commit)} changed this file last, but did not add it`);
}

/** `lineCount` is that of the file before the hunk. */
export function ownerOf(stack: CommitGraph, newest: Version, hunk: Hunk, lineCount: number): Verdict {
  if (hunk.kind === 'new') return { cause: 'new-file', reason: 'no commit has this file yet' };
  return hunk.kind === 'lines' ? ownerOfLines(stack, newest, hunk, lineCount) : ownerOfFile(stack, newest, hunk);
}
