/** What every screen has around it: where you are, what was just said, and the keys that work now. */
import { Box, useInput } from 'ink';
import { Component, useSyncExternalStore, type ReactNode } from 'react';
import type { Line } from '../../src/present/report-lines.ts';
import { spread, widthOf, wrap } from '../layout/text.ts';
import { STEPS, type Screen } from '../screen.ts';
import { keyNames } from '../terminal/key-names.ts';
import type { Ui } from '../ui.ts';
import { UiContext, useUi } from './context.ts';
import { meterLine, Progress } from './progress.tsx';
import { Rows } from './rows.tsx';
import { useSpinner } from './use-spinner.ts';

const SMALLEST = { columns: 60, rows: 16 };
const FOOTER_ROWS = 2;
const MOST_NOTICE_ROWS = 5;
/** An action that ends sooner shows no spinner. */
const PATIENCE_MILLISECONDS = 150;

function titleLine(ui: Ui, title: ReturnType<Screen['title']>): Line {
  if (typeof title !== 'string') return title;
  const steps = ui.isWizard ? STEPS : STEPS.slice(STEPS.indexOf('Plan'));
  const at = steps.indexOf(title);
  return steps.flatMap((step, n): Line =>
    n === at
      ? [[`[${step}]`, ['accent', 'strong']], '  ']
      : n < at
        ? [step, [` ${ui.symbols.yes}  `, 'good']]
        : [[`${step}  `, 'faint']],
  );
}

/** Keys that do not fit are left to the help, whose own key always stays. */
function footerLines(ui: Ui, width: number): Line[] {
  const items = ui.bindings().flatMap((binding): { id: string; line: Line }[] => {
    const [key] = ui.keysOf(binding);
    const label = binding.label ?? binding.spec.label;
    return key && label && !binding.unless ? [{ id: binding.id, line: [[key, 'accent'], ` ${label}  `] }] : [];
  });
  const last = items.filter(({ id }) => id.startsWith('everywhere.')).flatMap(({ line }) => line);
  const rows: Line[] = [[]];
  for (const { line } of items.filter(({ id }) => !id.startsWith('everywhere.'))) {
    const room = (): number =>
      width + 2 - widthOf(rows.at(-1) ?? []) - (rows.length === FOOTER_ROWS ? widthOf(last) : 0);
    if (widthOf(line) > room() && rows.length < FOOTER_ROWS) rows.push([]);
    if (widthOf(line) <= room()) rows.at(-1)?.push(...line);
  }
  if (widthOf(rows.at(-1) ?? []) + widthOf(last) > width + 2) rows.push([]);
  rows.at(-1)?.push(...last);
  return rows.map((row) =>
    row.map((span, n) => (n === row.length - 1 && typeof span === 'string' ? span.trimEnd() : span)),
  );
}

function Frame(): ReactNode {
  const ui = useUi();
  useSyncExternalStore(ui.subscribe, ui.snapshot);
  useInput((input, key) => keyNames(input, key).forEach((name) => ui.press(name)));
  const { screen, activity, symbols } = ui;
  const { frame, now } = useSpinner(activity !== undefined);
  const { columns, rows } = ui.host.size();
  if (columns < SMALLEST.columns || rows < SMALLEST.rows) {
    const notice = `This window is ${columns}x${rows}. Make it at least ${SMALLEST.columns}x${SMALLEST.rows}, or press q to leave.`;
    return <Rows lines={wrap([notice], columns)} width={columns} height={rows} />;
  }

  const width = columns - 2;
  const { cursor } = screen ?? {};
  const shown = activity && (activity.isShown || !screen) ? activity : undefined;
  const meter = activity?.meters.at(-1);
  const busy: Line | undefined =
    activity && now - activity.started > PATIENCE_MILLISECONDS
      ? meter
        ? meterLine(meter, frame, now, symbols)
        : [[frame, 'accent'], ' Working']
      : undefined;
  const search: Line | undefined = cursor?.isSearching ? [['/', 'accent'], cursor.query, ['_', 'accent']] : undefined;
  const said = wrap((shown ? [] : (search ?? ui.notice ?? busy)) ?? [], width).slice(0, MOST_NOTICE_ROWS);
  const footer: Line[] = shown
    ? [[['ctrl-c', 'accent'], ' stop']]
    : search
      ? [[['enter', 'accent'], ' done  ', ['esc', 'accent'], ' cancel  ', ['up/down', 'accent'], ' other matches']]
      : footerLines(ui, width);
  const area = { width, height: rows - 2 - said.length - FOOTER_ROWS };
  const header = shown?.isShown
    ? titleLine(ui, 'Replay')
    : screen
      ? spread(titleLine(ui, screen.title()), screen.note?.() ?? [], width, symbols.more)
      : [];
  return (
    <Box flexDirection="column" paddingLeft={1} width={columns}>
      <Rows lines={[header]} width={width} height={2} />
      <Box height={area.height}>{shown ? <Progress activity={shown} {...area} /> : screen?.body(area)}</Box>
      <Rows
        lines={[...said, ...(footer.length < FOOTER_ROWS ? [[]] : []), ...footer]}
        width={width}
        height={said.length + FOOTER_ROWS}
      />
    </Box>
  );
}

/** A screen that fails to draw ends the program with a plain error, in place of ink's stack trace. */
export class App extends Component<{ ui: Ui }, { hasFailed: boolean }> {
  override state = { hasFailed: false };

  static getDerivedStateFromError(): { hasFailed: boolean } {
    return { hasFailed: true };
  }

  override componentDidCatch(error: unknown): void {
    this.props.ui.crash(error);
  }

  override render(): ReactNode {
    return <UiContext value={this.props.ui}>{this.state.hasFailed ? null : <Frame />}</UiContext>;
  }
}
