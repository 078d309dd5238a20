/** Where the hunks of a survey go: at first, and after a hook has changed them. */
import type { Oid } from '../model/objects.ts';
import type { Hunk } from './hunks.ts';
import type { Destinations } from './rewrite.ts';
import type { HunkSurvey, TracedHunk } from './survey.ts';

function ownerOf({ verdict }: TracedHunk): Oid | undefined {
  return 'owner' in verdict ? verdict.owner : undefined;
}

function destinationsBy({ hunks }: HunkSurvey, choose: (traced: TracedHunk) => Oid | undefined): Destinations {
  const destinations = new Map<TracedHunk, Oid>();
  for (const traced of hunks) {
    const commit = choose(traced);
    if (commit) destinations.set(traced, commit);
  }
  return destinations;
}

export function toOwners(survey: HunkSurvey): Destinations {
  return destinationsBy(survey, ownerOf);
}

/** Both count their lines in HEAD's version of the file. */
function overlap(a: Hunk, b: Hunk): boolean {
  if (a.file.path !== b.file.path) return false;
  if (a.kind === 'lines' && b.kind === 'lines') return a.start <= b.end && b.start <= a.end;
  return (a.kind === 'mode') === (b.kind === 'mode');
}

/** A hunk goes where the earlier hunks at its lines were to go, and stays if they disagree. A new one goes to its owner. */
export function carriedOver(earlier: HunkSurvey, chosen: Destinations, survey: HunkSurvey): Destinations {
  return destinationsBy(survey, (traced) => {
    const sources = earlier.hunks.filter(({ hunk }) => overlap(hunk, traced.hunk));
    if (sources.length === 0) return ownerOf(traced);
    const [commit, ...others] = new Set(sources.map((source) => chosen.get(source)));
    return commit && others.length === 0 && traced.places.has(commit) ? commit : undefined;
  });
}

/** The paths at which a hunk that was to go somewhere now stays. */
export function pathsLeftBehind(chosen: Destinations, { hunks }: HunkSurvey, destinations: Destinations): string[] {
  const wanted = [...chosen.keys()];
  const left = hunks.filter(
    (traced) => !destinations.has(traced) && wanted.some(({ hunk }) => overlap(hunk, traced.hunk)),
  );
  return [...new Set(left.map(({ hunk }) => hunk.file.path))];
}
