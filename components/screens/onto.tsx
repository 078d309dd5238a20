import fuzzysort from 'fuzzysort';
import type { ReactNode } from 'react';
import { lookUp, type TargetChoice } from '../../src/app/queries/wizard.ts';
import type { Choices } from '../../src/model/choices.ts';
import { asReplantError } from '../../src/model/errors.ts';
import { describeCommit } from '../../src/model/objects.ts';
import type { Line } from '../../src/present/report-lines.ts';
import type { RunOptions } from '../../src/model/request.ts';
import { listed } from '../../src/text/display.ts';
import { Cursor } from '../cursor.ts';
import { bind, type Binding } from '../keymap.ts';
import { fit, wrap } from '../layout/text.ts';
import type { Navigation } from '../navigation.ts';
import type { Area, Screen } from '../screen.ts';
import type { Ui } from '../ui.ts';
import { pointed, Rows } from '../widgets/rows.tsx';
import { RangeScreen } from './range.tsx';

type Row = Omit<TargetChoice, 'kind'> & { kind: TargetChoice['kind'] | 'typed' };

const MODES = [
  { mode: 'onto', does: 'move the branches onto the target' },
  { mode: 'advance', does: 'copy their commits to the target branch' },
  { mode: 'revert', does: 'add reverts of their commits to the target branch' },
] as const;

const WIDEST_NAME = 44;
const KINDS = {
  base: 'the base of this stack',
  branch: 'branch',
  remote: 'remote branch',
  tag: 'tag',
  typed: 'as typed',
};

function matching(rows: readonly Row[], query: string): Row[] {
  const found = fuzzysort.go(query, rows, { key: 'name', limit: 0, threshold: 0 }).map(({ obj }) => obj);
  const typed: Row = { name: query.trim(), kind: 'typed', isLocalBranch: false };
  if (found.some(({ name }) => name === typed.name)) return found;
  return /[~^@:]|^[0-9a-f]{7,}$|^[A-Z_]*HEAD$/.test(query) ? [typed, ...found] : [...found, typed];
}

export class OntoScreen implements Screen {
  readonly cursor: Cursor<Row>;
  private modeIndex = 0;
  private readonly checked = new Map<string, Line>();

  constructor(
    private readonly ui: Ui,
    private readonly go: Navigation,
    private readonly choices: Choices,
    private readonly targets: readonly TargetChoice[],
    private readonly options: RunOptions,
  ) {
    this.cursor = new Cursor<Row>(targets, { filter: matching, onMove: () => this.check() });
    this.check();
  }

  private get mode(): (typeof MODES)[number]['mode'] {
    return MODES[this.modeIndex]?.mode ?? 'onto';
  }

  title(): 'Onto' {
    return 'Onto';
  }

  note(): Line {
    return [listed(this.choices.tips, 3)];
  }

  bindings(): Binding[] {
    const { ui, cursor, mode } = this;
    const target = cursor.item?.name ?? '';
    return bind('onto', {
      next: {
        run: async () => ui.open(await RangeScreen.read(ui, this.go, { ...this.choices, mode, target }, this.options)),
        unless: !target && 'there is no target; press / and type one',
      },
      mode: () => {
        this.modeIndex = (this.modeIndex + 1) % MODES.length;
        cursor.replace(
          this.targets.filter(({ isLocalBranch }) => isLocalBranch || this.mode === 'onto'),
          ({ name }) => name === target,
        );
      },
    });
  }

  body(area: Area): ReactNode {
    const { cursor, ui } = this;
    const modes = MODES.map(({ mode, does }): Line =>
      mode === this.mode
        ? [[`  (x) --${mode.padEnd(9)}`, 'strong'], does]
        : [[`  ( ) --${mode.padEnd(9)}${does}`, 'faint']],
    );
    const verdict = wrap(['  ', ...(this.checked.get(cursor.item?.name ?? '') ?? [])], area.width).slice(0, 2);
    const height = area.height - modes.length - 4;
    const rows = cursor.window(height, ({ name, kind }, n) => [
      pointed(
        [
          ...fit([[name, 'accent']], Math.min(Math.floor(area.width / 2), WIDEST_NAME), ui.symbols.more),
          [KINDS[kind], 'faint'],
        ],
        n === cursor.index,
        ui.symbols,
      ),
    ]);
    return (
      <Rows lines={[...modes, [], ...rows, ...Array<Line>(height + 1 - rows.length).fill([]), ...verdict]} {...area} />
    );
  }

  private check(): void {
    const { ui, checked } = this;
    const name = this.cursor.item?.name;
    if (!name || checked.has(name)) return;
    checked.set(name, []);
    ui.background(async () => {
      const verdict = await lookUp(ui.session, name).then(
        (commit): Line => [[`${ui.symbols.yes} `, 'good'], `${name} is ${describeCommit(commit)}`],
        (error: unknown): Line => [[`${ui.symbols.no} `, 'bad'], asReplantError(error).message],
      );
      checked.set(name, verdict);
    });
  }
}
