/** A report as a screen: before something is done, and after. */
import type { Confirmation } from '../../src/app/entry.ts';
import { review } from '../../src/app/queries/review.ts';
import { isBranch } from '../../src/model/refs.ts';
import { diffLines, reportLines, type Line } from '../../src/present/report-lines.ts';
import type { Report } from '../../src/model/report.ts';
import { bind } from '../keymap.ts';
import { wrapAll } from '../layout/text.ts';
import type { Navigation } from '../navigation.ts';
import type { Screen } from '../screen.ts';
import type { Ui } from '../ui.ts';
import { lazy, Viewer } from './viewer.tsx';

function linesOf(ui: Ui, report: Report, width: number): Line[] {
  const warnings = report.warnings.map((warning): Line => [[`! ${warning}`, 'warn']]);
  return wrapAll([...reportLines(report, ui.symbols), ...(warnings.length ? [[], ...warnings] : [])], width);
}

export function confirmScreen(ui: Ui, go: Navigation, { title, preview, perform }: Confirmation): Screen {
  const accept = { run: () => go.carryOut(perform), label: title.toLowerCase() };
  return new Viewer(
    [[title, ['accent', 'strong']], ': nothing changes until you accept'],
    (width) => lazy(linesOf(ui, preview, width)),
    () => bind('dialog', { accept }),
  );
}

/** The parts of a range-diff about commits whose patch is not what it was. */
function changedPatches({ sections = [] }: Report): Line[] {
  const entries = sections
    .flatMap(({ text }) => text.split(/\n(?= *[-\d]+: +[-0-9a-f]+ [=!<>] )/))
    .filter((entry) => /^ *\d+: +\w+ ! /.test(entry));
  return entries.length ? [[], [['Commits whose patch changed', 'strong']], ...entries.flatMap(diffLines)] : [];
}

/** Past this many commits, a range-diff is made only when asked for. */
const MOST_COMMITS_COMPARED = 200;

export function doneScreen(ui: Ui, go: Navigation, report: Report, output: readonly string[]): Screen {
  const { session } = ui;
  const { operation, commits = [], refs = [] } = report;
  const rewritten = new Set(commits.map(({ branch }) => branch));
  const branches = refs
    .filter(
      ({ ref, new: next, remote }) => isBranch(ref) && next && !remote && rewritten.has(ref.replace('refs/heads/', '')),
    )
    .map(({ ref }) => ref);
  const shown = { ...report, next: report.next?.filter((sentence) => !sentence.startsWith('To take')) };
  let changed: Line[] = [];
  const unrecorded = operation === undefined && 'nothing was recorded in the log';
  const screen = new Viewer(
    [
      [
        report.needsAttention ? 'Partly done' : `Done ${ui.symbols.yes}`,
        [report.needsAttention ? 'warn' : 'good', 'strong'],
      ],
    ],
    (width) =>
      lazy([
        ...linesOf(ui, shown, width),
        ...(output.length ? [[], ...output.map((line): Line => [[line, 'faint']])] : []),
        ...changed,
      ]),
    () =>
      bind('done', {
        leave: () => ui.quit(),
        push: {
          run: () => go.push(branches),
          unless: !session.hasRemotes ? 'there is no remote' : branches.length === 0 && 'no branch was replayed',
        },
        undo: { run: () => go.undo(operation), unless: unrecorded },
        review: {
          run: async () => {
            const reviewed = await review(session);
            ui.open(new Viewer([['Review', 'strong']], () => lazy(reportLines(reviewed, ui.symbols))));
          },
          unless: unrecorded || (commits.length === 0 && 'no commit was replayed'),
        },
        branches: () => go.branches(),
      }),
  );
  if (operation !== undefined && commits.length && commits.length <= MOST_COMMITS_COMPARED) {
    ui.background(async () => {
      changed = changedPatches(await review(session));
      screen.refresh();
    });
  }
  return screen;
}
