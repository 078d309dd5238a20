import type { ReactNode } from 'react';
import { editable, propose } from '../../src/app/commands/replay.ts';
import { rangeEffect, rangeGraph, type RangeEffect, type RangeGraph } from '../../src/app/queries/wizard.ts';
import { commandLineOf, requestOf, type Choices } from '../../src/model/choices.ts';
import { firstParentLine, reachable } from '../../src/model/graph.ts';
import { shortOid, type Oid } from '../../src/model/objects.ts';
import type { Line } from '../../src/present/report-lines.ts';
import type { RunOptions } from '../../src/model/request.ts';
import { count, listed } from '../../src/text/display.ts';
import { Cursor } from '../cursor.ts';
import { bind, type Binding } from '../keymap.ts';
import { laneRows, type LaneRow } from '../layout/lanes.ts';
import { spread, wrap } from '../layout/text.ts';
import type { Navigation } from '../navigation.ts';
import type { Area, Screen } from '../screen.ts';
import type { Ui } from '../ui.ts';
import { pointed, Rows } from '../widgets/rows.tsx';
import { viewCommit } from './viewer.tsx';

const FILTERS = ['first-parent', 'ancestry-path', 'contained', 'linearize'] as const;
type Filter = (typeof FILTERS)[number];
type Row = { filter: Filter } | { oid: Oid; lanes: LaneRow };

const MOST_COMMAND_ROWS = 4;

export class RangeScreen implements Screen {
  readonly cursor: Cursor<Row>;
  private excluded = new Set<Oid>();
  private cancel = (): void => undefined;

  private constructor(
    private readonly ui: Ui,
    private readonly go: Navigation,
    private choices: Choices,
    private readonly options: RunOptions,
    private readonly range: RangeGraph,
    private effect: RangeEffect,
  ) {
    const nodes = [...range.graph].map(([id, parents]) => ({ id, parents }));
    const commits = laneRows(nodes, ui.symbols).map((lanes, n) => ({ oid: nodes[n]?.id ?? '', lanes }));
    const text = (row: Row): string =>
      'oid' in row ? `${range.labels.get(row.oid)?.join(' ') ?? ''} ${range.subjects.get(row.oid)}` : '';
    this.cursor = new Cursor<Row>([...FILTERS.map((filter) => ({ filter })), ...commits], {
      text,
      id: (row) => ('oid' in row ? row.oid : ''),
    });
  }

  static async read(ui: Ui, go: Navigation, choices: Choices, options: RunOptions): Promise<RangeScreen> {
    const request = requestOf(choices);
    const [range, effect] = await Promise.all([rangeGraph(ui.session, request), rangeEffect(ui.session, request)]);
    return new RangeScreen(ui, go, choices, options, range, effect);
  }

  title(): 'Range' {
    return 'Range';
  }

  note(): Line {
    const { selected, moving } = this.effect;
    const left = this.range.graph.size - selected.size;
    return [
      `${count(selected.size, 'commit')}, `,
      left ? [`${left} left out`, 'warn'] : count(moving.length, 'branch', 'branches'),
    ];
  }

  close(): void {
    this.cancel();
  }

  bindings(): Binding[] {
    const { ui, choices } = this;
    const row = this.cursor.item;
    const oid = row && 'oid' in row ? row.oid : undefined;
    const onCommit = oid === undefined && 'move to a commit first';
    const exclude = (): void =>
      this.change({
        excluded: choices.excluded.includes(oid ?? '')
          ? choices.excluded.filter((each) => each !== oid)
          : [...choices.excluded, oid ?? ''],
      });
    const filter = (name: Filter): { run: () => void; unless: string | false } => ({
      run: () => this.toggle(name),
      unless: this.whyNot(name),
    });
    return bind('range', {
      next: async () => {
        const request = requestOf(this.choices);
        const proposal = await propose(ui.session, request);
        if (proposal.nothing) return ui.say(`Nothing to do: ${proposal.nothing}.`);
        this.go.plan(proposal, await editable(ui.session, proposal.plan, request), this.options);
      },
      toggle: row && 'filter' in row ? filter(row.filter) : exclude,
      'first-parent': filter('first-parent'),
      'ancestry-path': {
        run: () =>
          oid && oid !== choices.ancestryPath ? this.change({ ancestryPath: oid }) : this.toggle('ancestry-path'),
        label: !onCommit && 'path through here',
      },
      contained: filter('contained'),
      linearize: filter('linearize'),
      exclude: { run: exclude, unless: onCommit },
      view: {
        run: () => viewCommit(ui, { oid: oid ?? '', subject: this.range.subjects.get(oid ?? '') ?? '' }),
        unless: onCommit,
      },
    });
  }

  body(area: Area): ReactNode {
    const { cursor, effect, ui } = this;
    const command = wrap([[commandLineOf(requestOf(this.choices)), 'accent']], area.width).slice(0, MOST_COMMAND_ROWS);
    const empty = effect.whyEmpty ? wrap([[`Nothing to replay: ${effect.whyEmpty}.`, 'warn']], area.width) : [];
    const filters = FILTERS.map((filter, n) => pointed(this.filterLine(filter), n === cursor.index, ui.symbols));
    const height = area.height - filters.length - command.length - empty.length - 2;
    const graph = cursor.window(height, (row, n): Line[] =>
      'filter' in row
        ? []
        : [
            pointed(this.commitLine(row.oid, row.lanes, area.width - 2), n === cursor.index, ui.symbols),
            ...row.lanes.links.map((link) => [`  ${link}`]),
          ],
    );
    return (
      <Rows
        lines={[...filters, [], ...graph, ...Array<Line>(height + 1 - graph.length).fill([]), ...empty, ...command]}
        {...area}
      />
    );
  }

  private isOn(filter: Filter): boolean {
    const { firstParent, ancestryPath, options } = this.choices;
    const contained = !this.whyNot('contained') && (options.contained ?? this.ui.session.flag('rebase.updateRefs'));
    return !!{ 'first-parent': firstParent, 'ancestry-path': ancestryPath, contained, linearize: options.linearize }[
      filter
    ];
  }

  private whyNot(filter: Filter): string | false {
    return filter === 'contained' && this.choices.mode !== 'onto' && `--${this.choices.mode} moves only its target`;
  }

  private toggle(filter: Filter): void {
    const { graph } = this.range;
    const on = !this.isOn(filter);
    if (filter === 'first-parent') this.change({ firstParent: on });
    else if (filter === 'ancestry-path')
      this.change({ ancestryPath: on ? firstParentLine(graph, [...graph.keys()][0] ?? '').at(-1) : undefined });
    else
      this.change({
        options: {
          ...this.choices.options,
          [filter]: on || (filter === 'contained' && this.ui.session.flag('rebase.updateRefs') ? false : undefined),
        },
      });
  }

  private change(changes: Partial<Choices>): void {
    const choices = (this.choices = { ...this.choices, ...changes });
    this.cancel();
    this.cancel = this.ui.background(async (signal) => {
      const effect = await rangeEffect(this.ui.session, requestOf(choices));
      if (!signal.aborted) [this.effect, this.excluded] = [effect, reachable(this.range.graph, choices.excluded)];
    });
  }

  private filterLine(filter: Filter): Line {
    const { ancestryPath } = this.choices;
    const through = ancestryPath ? `${shortOid(ancestryPath)} ${this.range.subjects.get(ancestryPath)}` : 'one commit';
    const does = {
      'first-parent': "follow the branch's own line; merged-in sides stay put",
      'ancestry-path': `only commits before or after ${through}`,
      contained: `also move branches in the middle: ${listed(this.effect.middle, 3) || 'none here'}`,
      linearize: 'flatten merges into one line of commits',
    }[filter];
    return [`[${this.isOn(filter) ? 'x' : ' '}] --${filter.padEnd(15)}`, [does, 'faint']];
  }

  private commitLine(oid: Oid, { before, after }: LaneRow, width: number): Line {
    const { symbols } = this.ui;
    const isIn = this.effect.selected.has(oid);
    const tone = isIn ? undefined : 'faint';
    const labels = this.range.labels.get(oid);
    const isMoving = labels?.some((name) => this.effect.moving.includes(name)) || this.choices.mode !== 'onto';
    const why = this.excluded.has(oid)
      ? 'excluded'
      : !isIn
        ? 'left out'
        : oid === this.choices.ancestryPath
          ? 'the path goes through here'
          : labels && !isMoving
            ? 'branch stays behind'
            : '';
    const left: Line = [
      before,
      [isIn ? symbols.commit : symbols.dot, isIn ? 'accent' : tone],
      after,
      [`${shortOid(oid)} `, 'faint'],
      [labels ? `(${labels.join(', ')}) ` : '', isIn ? 'accent' : tone],
      [this.range.subjects.get(oid) ?? '', tone],
    ];
    return spread(left, [[why, 'warn']], width, symbols.more);
  }
}
