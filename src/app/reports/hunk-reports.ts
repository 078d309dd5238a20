/** Where each hunk of an absorb goes, or why it stays. */
import type { Staying } from '../../absorb/owners.ts';
import type { Destinations } from '../../absorb/rewrite.ts';
import type { HunkSurvey } from '../../absorb/survey.ts';
import type { Plan } from '../../model/plan.ts';
import type { HunkReport } from '../../model/report.ts';
import { linesOf } from '../../text/lines.ts';
import type { Workspace } from '../../workspace/workspace.ts';

const LEFT_OUT: Staying = { cause: 'left-out', reason: 'you left it out' };

export function hunkReports(
  { store }: Workspace,
  { hunks }: HunkSurvey,
  destinations: Destinations,
  plan: Plan | undefined,
): Promise<HunkReport[]> {
  const branches = new Map(plan?.steps.map(({ commit, branch }) => [commit, branch]));
  return Promise.all(
    hunks.map(async (traced): Promise<HunkReport> => {
      const { hunk, verdict } = traced;
      const size =
        hunk.kind === 'lines'
          ? { line: hunk.newStart + 1, removed: hunk.end - hunk.start, added: linesOf(hunk.added).length }
          : {};
      const about = { path: hunk.file.path, kind: hunk.kind, ...size };
      const commit = destinations.get(traced);
      if (!commit) return { ...about, commit: null, ...('owner' in verdict ? LEFT_OUT : verdict) };
      return { ...about, commit, subject: (await store.summary(commit)).subject, branch: branches.get(commit) };
    }),
  );
}
