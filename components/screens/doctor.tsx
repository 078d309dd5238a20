import type { ReactNode } from 'react';
import { doctor } from '../../src/app/commands/doctor.ts';
import { invert } from '../../src/app/commands/undo.ts';
import { findingLines, type Line } from '../../src/present/report-lines.ts';
import type { Finding, Report } from '../../src/model/report.ts';
import { Cursor } from '../cursor.ts';
import { bind, type Binding } from '../keymap.ts';
import { wrapAll } from '../layout/text.ts';
import type { Area, Screen } from '../screen.ts';
import type { Ui } from '../ui.ts';
import { pointed, Rows } from '../widgets/rows.tsx';

const PATHS_OF_OTHERS = 3;

export class DoctorScreen implements Screen {
  readonly cursor = new Cursor<Finding>([]);
  private readonly repairs: string[] = [];

  constructor(
    private readonly ui: Ui,
    private report: Report,
  ) {
    this.show(report);
  }

  title(): Line {
    return [['Doctor', ['accent', 'strong']], `: ${this.report.summary}`];
  }

  bindings(): Binding[] {
    const { session } = this.ui;
    const finding = this.cursor.item;
    const isOpen = (each: Finding | undefined): boolean => !!each?.fix && !each.fixed;
    const fix = (which: true | string) => async (): Promise<void> => {
      const report = await doctor(session, { fix: which });
      if (report.operation) this.repairs.push(report.operation);
      this.show(report);
    };
    const undo = async (): Promise<void> => {
      await invert(session, { direction: 'undo', id: this.repairs.at(-1) });
      this.repairs.pop();
      this.show(await doctor(session, {}));
    };
    return bind('doctor', {
      fix: {
        run: fix(finding?.id ?? ''),
        unless: !isOpen(finding) && 'there is nothing here that can be repaired for you',
      },
      'fix-all': { run: fix(true), unless: !this.cursor.items.some(isOpen) && 'there is nothing to repair' },
      undo: { run: undo, unless: this.repairs.length === 0 && 'nothing has been repaired' },
    });
  }

  body(area: Area): ReactNode {
    const { cursor, ui } = this;
    const next = wrapAll(
      (this.report.next ?? []).filter((sentence) => !sentence.startsWith('To ')).map((sentence) => [sentence]),
      area.width,
    ).slice(0, 4);
    const height = area.height - next.length;
    const rows = cursor.window(height, (finding, n) => {
      const lines = findingLines(
        finding,
        ui.symbols,
        n === cursor.index ? Math.max(PATHS_OF_OTHERS, height - 12) : PATHS_OF_OTHERS,
      );
      return [
        ...wrapAll(lines, area.width - 2).map((line, row): Line => [
          ...pointed([], row === 0 && n === cursor.index, ui.symbols),
          ...line,
        ]),
        [],
      ];
    });
    return <Rows lines={[...rows, ...next]} {...area} />;
  }

  private show(report: Report): void {
    this.ui.result = this.report = report;
    this.cursor.replace(report.findings ?? [], ({ fix, fixed }) => fix !== null && !fixed);
  }
}
