/** A job that waits for the user, as stored in the git directory of the worktree that started it. */
import { existsSync } from 'node:fs';
import { join, relative } from 'node:path';
import * as v from 'valibot';
import { readText } from '../git/files.ts';
import type { Repository, Worktree } from '../git/repository.ts';
import { decodeStored, encodeStored, UnreadableFile, type StoredFormat } from './versioned-file.ts';
import { linkedWorktree } from '../git/worktrees.ts';
import type { Effect } from '../model/effects.ts';
import { ReplantError } from '../model/errors.ts';
import type { Oid } from '../model/objects.ts';
import type { Halt, StepResult } from '../model/outcome.ts';
import { positionsBeneath, type Plan, type Step, type StepId } from '../model/plan.ts';
import type { Head } from '../model/refs.ts';
import type { Job } from './job.ts';
import { head, indexEntry, oid, resolution, strings } from './schemas.ts';
import { upgradeStopFromVersion1 } from './stop-upgrade.ts';

export interface Stop extends Job {
  halt: Halt;
  /** The id of the scratch worktree that it is staged in. Absent where that is the user's own. */
  scratch?: string;
  /** What the user had checked out, and its commit. */
  home: { head: Head; oid: Oid | null };
  autostash?: Oid;
  /** Paths that were filled in from a remembered resolution. */
  reused: string[];
  /** Conflicts with no unmerged entry that the user has decided, by their first path. */
  settled: string[];
  /** How the command of an exec step failed. Absent until it has run. */
  failure?: string;
}

type StoredStop = Omit<Stop, 'results'> & { results: [StepId, StepResult][] };

const position = v.union([v.object({ commit: oid }), v.object({ step: v.string() })]);
const optionalText = v.optional(v.string());
const common = {
  id: v.string(),
  commit: oid,
  subject: v.string(),
  branch: v.string(),
  onto: position,
  ontoName: optionalText,
};
const from = v.nullable(oid);
const change = { from, only: v.optional(strings), message: optionalText };

const step: v.GenericSchema<Step> = v.variant('kind', [
  v.object({ ...common, kind: v.literal('pick'), ...change }),
  v.object({ ...common, kind: v.literal('fold'), ...change }),
  v.object({ ...common, kind: v.literal('revert'), from }),
  v.object({
    ...common,
    kind: v.literal('merge'),
    oldParents: v.array(oid),
    others: v.array(position),
    message: optionalText,
  }),
  v.object({ ...common, kind: v.literal('flatten'), oldParents: v.array(oid) }),
  v.object({
    ...common,
    kind: v.literal('upstream'),
    from,
    others: v.optional(v.array(position)),
    match: v.object({ oid, subject: v.string() }),
    range: v.object({ from, to: oid }),
    warning: optionalText,
  }),
  v.object({
    ...common,
    kind: v.literal('replaced'),
    from,
    by: v.string(),
    copy: v.optional(oid),
    warning: optionalText,
  }),
  v.object({ ...common, kind: v.literal('drop') }),
  v.object({ ...common, kind: v.literal('pause') }),
  v.object({ ...common, kind: v.literal('exec'), command: v.string() }),
]);

const plan: v.GenericSchema<Plan> = v.object({
  mode: v.picklist(['onto', 'advance', 'revert', 'edit']),
  target: v.object({ name: v.string(), oid }),
  steps: v.array(step),
  moves: v.array(v.object({ ref: v.string(), old: oid, to: position })),
  excluded: v.optional(v.array(oid)),
  isEdited: v.optional(v.boolean()),
  empty: v.picklist(['drop', 'keep', 'stop']),
  strategyOptions: strings,
  warnings: strings,
  absorbs: v.optional(oid),
  takesIn: v.optional(v.array(oid)),
  merged: v.optional(strings),
});

const halt: v.GenericSchema<Halt> = v.object({
  step,
  reason: v.picklist(['conflict', 'empty', 'pause', 'exec']),
  parents: v.pipe(v.array(oid), v.minLength(1)),
  merge: v.object({
    tree: oid,
    clean: v.boolean(),
    stages: v.array(indexEntry),
    notes: v.array(v.object({ type: v.string(), paths: strings, message: v.string() })),
    labels: v.object({ base: v.string(), onto: v.string(), commit: v.string() }),
  }),
  warning: optionalText,
});

const stepResult = v.object({
  result: v.picklist(['picked', 'unchanged', 'empty', 'upstream', 'dropped', 'squashed', 'conflict', 'blocked']),
  at: oid,
  reason: optionalText,
  warning: optionalText,
});

function hangsTogether({ plan: { steps, moves }, halt: { step: stopped } }: StoredStop): boolean {
  const ids = new Set(steps.map(({ id }) => id));
  const positions = [...steps.flatMap(positionsBeneath), ...moves.map(({ to }) => to)];
  return ids.has(stopped.id) && positions.every((each) => !('step' in each) || ids.has(each.step));
}

const flag = v.optional(v.boolean());
const fields: v.GenericSchema<StoredStop> = v.object({
  title: v.string(),
  plan,
  options: v.object({
    autostash: flag,
    sign: v.optional(v.union([v.boolean(), v.string()])),
    verify: flag,
    verifyWithGit: flag,
  }),
  results: v.array(v.tuple([v.string(), stepResult])),
  resolutions: v.array(resolution),
  halt,
  scratch: v.optional(v.pipe(v.string(), v.regex(/^replant-\w+$/))),
  home: v.object({ head, oid: v.nullable(oid) }),
  autostash: v.optional(oid),
  reused: strings,
  settled: strings,
  failure: optionalText,
});

export const STOP_FORMAT: StoredFormat<StoredStop> = {
  name: 'the saved state of the stopped replay',
  version: 2,
  schema: v.pipe(fields, v.check(hangsTogether)),
  upgrades: { 1: upgradeStopFromVersion1 },
  hint: '"git replant --abort" still takes you back to where you started. No branch has moved.',
};

function pathIn(worktree: Worktree): string {
  return join(worktree.gitDir, 'replant', 'stop.json');
}

export function hasStop(worktree: Worktree): boolean {
  return existsSync(pathIn(worktree));
}

export function readStop(worktree: Worktree): Stop | undefined {
  const text = readText(pathIn(worktree));
  if (text === undefined) return undefined;
  const stored = decodeStored(STOP_FORMAT, text, pathIn(worktree));
  return { ...stored, results: new Map(stored.results) };
}

/** For callers that can go on without it. */
export function readStopIfSound(worktree: Worktree): Stop | undefined {
  try {
    return readStop(worktree);
  } catch (error) {
    if (error instanceof UnreadableFile) return undefined;
    throw error;
  }
}

export function noStop(): ReplantError {
  return new ReplantError(
    'there is no replay in progress in this worktree',
    '"git replant status" shows where things stand.',
  );
}

export function requireStop(worktree: Worktree): Stop {
  const stop = readStop(worktree);
  if (!stop) throw noStop();
  return stop;
}

/** Saves the stop of the worktree that the command runs in, or removes it. */
export function stopRecord({ commonDir, here }: Repository, stop: Stop | null): Effect {
  const after = stop && encodeStored(STOP_FORMAT, { ...stop, results: [...stop.results] });
  return { kind: 'record', path: relative(commonDir, pathIn(here)), after };
}

/** Where the stop is staged. Undefined if its scratch worktree has been removed. */
export function placeOf(
  repo: Repository,
  { scratch }: Pick<Stop, 'scratch'>,
): (Worktree & { root: string }) | undefined {
  const place = scratch === undefined ? repo.here : linkedWorktree(repo, scratch);
  return place?.root === undefined ? undefined : { ...place, root: place.root };
}

export const AUTOSTASH_PREFIX = 'refs/replant/autostash/';

/** Holds an autostash while a stop waits, so that it can be found even if the stop's file cannot be read. */
export function autostashRef({ id }: Worktree): string {
  return AUTOSTASH_PREFIX + (id ? `worktree-${id}` : 'main');
}
