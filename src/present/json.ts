/** The public JSON. Every field here is a promise: it may gain neighbours, and never changes or goes. */
import type { Cause, Conflict } from '../model/conflict.ts';
import type { ReplantError } from '../model/errors.ts';
import { adviceText, type BranchStatus, type HistoryItem, type Report, type StopReport } from '../model/report.ts';
import { fromBytes } from '../text/bytes.ts';

/** JSON.stringify leaves these as they are, and a terminal would act on them. */
const ACTIVE = /[\u007f-\u009f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;

function encode(fields: object): string {
  const text = JSON.stringify({ schema: 1, ...fields }, null, 2);
  return `${text.replace(ACTIVE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`)}\n`;
}

/** Copies the named fields only, so that a new inner field is no promise to scripts. */
function pick<T extends object, Key extends keyof T>(value: T, keys: readonly Key[]): Pick<T, Key> {
  return Object.fromEntries(keys.map((key) => [key, value[key]])) as Pick<T, Key>;
}

function causeJson(cause: Cause | undefined): object | undefined {
  return cause && pick(cause, ['oid', 'subject', 'author', 'date']);
}

function conflictJson(conflict: Conflict): object {
  return {
    ...pick(conflict, ['commit', 'kind', 'paths', 'hint', 'state']),
    stages: conflict.stages.map((entry) => pick(entry, ['path', 'stage', 'mode', 'oid'])),
    choices: conflict.choices.map((choice) => pick(choice, ['id', 'label', 'command'])),
    cause: causeJson(conflict.cause),
    hunks: conflict.hunks?.map((hunk) => ({ ...pick(hunk, ['line', 'suggestion']), cause: causeJson(hunk.cause) })),
  };
}

function stopJson(stop: StopReport): object {
  return {
    ...pick(stop, ['reason', 'commit', 'subject', 'branch', 'position', 'total', 'onto', 'scratch']),
    sides: pick(stop.sides, ['base', 'onto', 'commit']),
  };
}

function branchJson(branch: BranchStatus): object {
  return {
    ...pick(branch, ['name', 'oid', 'parent', 'base', 'behind', 'time', 'current', 'worktree']),
    ...pick(branch, ['merged', 'needsRestack', 'needsPush', 'remote', 'sync']),
    commits: branch.commits.map((commit) => pick(commit, ['oid', 'subject', 'upstream'])),
    evidence: pick(branch.evidence, ['parent', 'base', 'merged']),
  };
}

function operationJson(operation: HistoryItem): object {
  return {
    ...pick(operation, ['id', 'time', 'title', 'kind', 'undone', 'restore', 'gone']),
    refs: operation.refs.map((update) => pick(update, ['ref', 'old', 'new'])),
  };
}

export function reportJson(report: Report): string {
  return encode({
    ...pick(report, ['outcome', 'summary', 'warnings', 'operation', 'worktree', 'files']),
    next: report.next?.map(adviceText),
    refs: report.refs?.map((ref) => pick(ref, ['ref', 'old', 'new', 'action', 'remote'])),
    commits: report.commits?.map((commit) =>
      pick(commit, ['old', 'new', 'subject', 'result', 'branch', 'reason', 'upstream']),
    ),
    conflicts: report.conflicts?.map(conflictJson),
    stop: report.stop && stopJson(report.stop),
    leftAside: report.leftAside?.map((stack) => pick(stack, ['branches', 'reason', 'command'])),
    branches: report.branches?.map(branchJson),
    operations: report.operations?.map(operationJson),
    findings: report.findings?.map((finding) => pick(finding, ['id', 'message', 'paths', 'fix', 'fixed'])),
    reset: report.reset && pick(report.reset, ['mode', 'target', 'inside', 'outside', 'visible', 'discarded']),
    sections: report.sections?.map((section) => pick(section, ['title', 'text'])),
    output: report.output?.length ? fromBytes(report.output) : undefined,
  });
}

export function errorJson({ message, hint }: ReplantError, warnings: readonly string[]): string {
  return encode({ outcome: 'error', warnings, error: { message, hint } });
}
