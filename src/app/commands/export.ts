/** The stack as patch files: one series for each branch. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { patchesAsText, writePatches, type Series } from '../../git/format-patch.ts';
import { appendAll } from '../../model/lists.ts';
import { throwIfInterrupted } from '../../model/errors.ts';
import { parentsFirst, reachable } from '../../model/graph.ts';
import { shortOid, type Oid } from '../../model/objects.ts';
import { shortRefName } from '../../model/refs.ts';
import type { ExportReport } from '../../model/report.ts';
import { whyEmpty } from '../../plan/empty-range.ts';
import { select, type Selection } from '../../plan/selection.ts';
import { heldBack } from '../../stack/protected.ts';
import { count, listed } from '../../text/display.ts';
import type { Session } from '../session.ts';

export interface ExportRequest {
  range: string[];
  directory?: string;
  stdout?: boolean;
  dryRun?: boolean;
  except?: string[];
  /** For `git format-patch`. */
  options: string[];
}

type NamedSeries = Series & { name: string; commits: Oid[] };

/** A branch's series starts above the branches beneath it. */
function seriesOf(
  { ws }: Session,
  { whole, selected, tips }: Selection,
  { options, except }: ExportRequest,
): NamedSeries[] {
  const isHeld = heldBack(ws, except);
  const wanted = tips.filter(({ oid, ref, named }) => selected.has(oid) && (named || !ref || !isHeld(ref)));
  const distinct = wanted.filter(({ oid }, n) => wanted.findIndex((other) => other.oid === oid) === n);
  const series = distinct.map(({ oid, ref }) => {
    const history = reachable(whole, [oid]);
    const lower = reachable(
      whole,
      distinct.flatMap((other) => (other.oid !== oid && history.has(other.oid) ? other.oid : [])),
    );
    const commits = parentsFirst(whole, [oid], (commit) => selected.has(commit) && !lower.has(commit));
    const own = new Set(commits);
    const excluded = [...new Set(commits.flatMap((commit) => whole.get(commit) ?? []))].filter(
      (parent) => !own.has(parent),
    );
    return { name: ref ? shortRefName(ref) : shortOid(oid), tip: oid, excluded, options, commits, depth: history.size };
  });
  return series.sort((a, b) => a.depth - b.depth);
}

async function write(
  session: Session,
  all: readonly NamedSeries[],
  root: string,
  into: string,
  total: number,
): Promise<string[]> {
  const { ws, watch } = session;
  const files: string[] = [];
  for (const series of all) {
    throwIfInterrupted(watch.signal);
    const folder = all.length > 1 ? series.name : '';
    const report = (written: number): void =>
      watch.onProgress?.({
        phase: 'exporting',
        detail: series.name,
        tally: { done: Math.min(files.length + written, total), total },
      });
    report(0);
    const written = await writePatches(ws.git, series, join(into, folder), report);
    appendAll(
      files,
      written.map((path) => join(root, folder, basename(path))),
    );
  }
  watch.onProgress?.({ phase: 'exporting', tally: { done: total, total } });
  return files;
}

export async function exportPatches(session: Session, request: ExportRequest): Promise<ExportReport> {
  const { ws } = session;
  const asEdit = { mode: 'edit' as const, target: '', range: request.range };
  const selection = await select(ws, asEdit);
  const all = seriesOf(session, selection, request);
  const output = request.stdout ? { output: Buffer.alloc(0) } : {};
  if (all.length === 0)
    return {
      kind: 'export',
      outcome: 'idle',
      summary: `Nothing to export: ${whyEmpty(selection, asEdit)}.`,
      files: [],
      warnings: [],
      ...output,
    };
  const commits = all.flatMap((series) => series.commits);
  const merges = commits.filter((commit) => (selection.whole.get(commit)?.length ?? 0) > 1);
  const warnings = [...selection.warnings];
  if (merges.length) {
    warnings.push(
      `a patch cannot hold a merge, so ${listed(merges.map(shortOid))} and any edits made there are left out. "git replant edit --linearize" flattens the stack first`,
    );
  }
  const total = commits.length - merges.length;
  const what = `${count(total, 'patch', 'patches')} in ${count(all.length, 'series', 'series')}`;
  if (request.stdout) {
    const texts: Buffer[] = [];
    for (const series of all) texts.push(await patchesAsText(ws.git, series));
    return { kind: 'export', outcome: 'done', summary: `Printed ${what}.`, warnings, output: Buffer.concat(texts) };
  }
  const root = request.directory ?? ws.repo.config.get('format.outputDirectory') ?? '.';
  if (!request.dryRun) {
    return {
      kind: 'export',
      outcome: 'done',
      summary: `Wrote ${what}.`,
      files: await write(session, all, root, resolve(ws.repo.startedIn, root), total),
      warnings,
    };
  }
  const temporary = mkdtempSync(join(tmpdir(), 'git-replant-'));
  try {
    return {
      kind: 'export',
      outcome: 'forecast',
      summary: `Would write ${what}.`,
      files: await write(session, all, root, temporary, total),
      warnings,
    };
  } finally {
    rmSync(temporary, { recursive: true, force: true });
  }
}
