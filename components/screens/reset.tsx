import type { ReactNode } from 'react';
import { resetTargets, type ResetTarget } from '../../src/app/queries/inspect.ts';
import { reset } from '../../src/app/commands/reset.ts';
import { lookUp } from '../../src/app/queries/wizard.ts';
import { asReplantError } from '../../src/model/errors.ts';
import { shortOid } from '../../src/model/objects.ts';
import type { Line } from '../../src/present/report-lines.ts';
import type { ResetReport } from '../../src/model/report.ts';
import { RESET_MODES, type ResetMode } from '../../src/model/request.ts';
import { count, listed } from '../../src/text/display.ts';
import { Cursor } from '../cursor.ts';
import { bind, type Binding } from '../keymap.ts';
import { wrapAll } from '../layout/text.ts';
import type { Navigation } from '../navigation.ts';
import type { Area, Screen } from '../screen.ts';
import type { Ui } from '../ui.ts';
import { pointed, Split } from '../widgets/rows.tsx';
import { viewCommit } from './viewer.tsx';

const DOES: Record<ResetMode, string> = {
  soft: 'the changes stay staged',
  mixed: 'the changes stay in the files',
  keep: 'the files go back; your edits stay',
  hard: 'the files go back; your edits go',
};

export class ResetScreen implements Screen {
  readonly cursor = new Cursor<ResetTarget>([], {
    text: ({ subject }) => subject,
    id: ({ oid }) => oid,
    onMove: () => this.forecast(),
  });
  private source: 'log' | 'reflog' = 'log';
  /** What each mode would do, or why it would be refused. */
  private effects = new Map<ResetMode, ResetReport | string>();
  private cancel = (): void => undefined;
  private queue: Promise<void> = Promise.resolve();

  private constructor(
    private readonly ui: Ui,
    private readonly go: Navigation,
    private mode: ResetMode,
  ) {}

  static async read(ui: Ui, go: Navigation, mode: ResetMode, target: string | undefined): Promise<ResetScreen> {
    const screen = new ResetScreen(ui, go, mode);
    const log = await resetTargets(ui.session, 'log');
    const given = target === undefined ? log[1] : { ...(await lookUp(ui.session, target)), name: target };
    screen.cursor.replace(
      !given || log.some(({ oid }) => oid === given.oid) ? log : [given, ...log],
      ({ oid }) => oid === given?.oid,
    );
    return screen;
  }

  title(): Line {
    return [['Reset', ['accent', 'strong']], `: choose a commit from the ${this.source}`];
  }

  close(): void {
    this.cancel();
  }

  bindings(): Binding[] {
    const { ui, cursor, mode } = this;
    const target = cursor.item;
    const none = !target && 'there is no commit';
    return bind('reset', {
      reset: {
        run: () => this.go.carryOut(() => reset(ui.session, { mode, target: target?.oid.slice(0, 12) ?? '' })),
        label: `reset --${mode}`,
        unless: none,
      },
      mode: () => void (this.mode = RESET_MODES[(RESET_MODES.indexOf(mode) + 1) % RESET_MODES.length] ?? mode),
      source: async () => {
        this.source = this.source === 'log' ? 'reflog' : 'log';
        cursor.replace(await resetTargets(ui.session, this.source), ({ oid }) => oid === target?.oid);
      },
      view: { run: () => target && viewCommit(ui, target), unless: none },
    });
  }

  body(area: Area): ReactNode {
    const { cursor, ui } = this;
    const list = ({ height }: Area): Line[] =>
      cursor.window(height, ({ name, oid, subject }, n) => [
        pointed(
          [[name.padEnd(10), 'accent'], [` ${shortOid(oid)} `, 'faint'], subject],
          n === cursor.index,
          ui.symbols,
        ),
      ]);
    return (
      <Split
        {...area}
        below={Math.min(10, area.height - 4)}
        share={0.33}
        list={list}
        detail={(detail) => this.detail(detail)}
      />
    );
  }

  private detail({ width }: Area): Line[] {
    const isSparse = this.ui.session.flag('core.sparseCheckout');
    const modes = RESET_MODES.map((mode): Line => {
      const effect = this.effects.get(mode);
      const counts =
        typeof effect !== 'object'
          ? effect
            ? 'refused'
            : ''
          : isSparse
            ? `${effect.inside.length} in the cone, ${effect.outside.length} outside`
            : count(effect.inside.length, 'file');
      return [
        [
          `(${mode === this.mode ? 'x' : ' '}) --${mode.padEnd(7)}${DOES[mode].padEnd(36)}${counts}`,
          mode === this.mode ? 'strong' : 'faint',
        ],
      ];
    });
    const effect = this.effects.get(this.mode);
    const part = (title: string, paths: readonly string[], slot?: 'warn'): Line[] =>
      paths.length ? [[[`${title}: `, slot ?? 'accent'], listed(paths, 6)]] : [];
    const said: Line[] =
      typeof effect === 'object'
        ? [
            ...part('Discarded, until you undo', effect.discarded, 'warn'),
            ...part(isSparse ? 'In the cone' : 'Changed', effect.inside),
            ...part('Outside it, shown by git status afterwards', effect.visible),
            ...part(
              'Outside it, in the index only',
              effect.outside.filter((path) => !effect.visible.includes(path)).slice(0, 1000),
            ),
          ]
        : [[[effect ?? '', 'bad']]];
    return [...modes, [], ...wrapAll(said, width)];
  }

  private forecast(): void {
    const target = this.cursor.item?.oid;
    const effects = (this.effects = new Map<ResetMode, ResetReport | string>());
    this.cancel();
    this.cancel = this.ui.background((signal) => {
      const run = async (): Promise<void> => {
        for (const mode of new Set([this.mode, ...RESET_MODES])) {
          if (signal.aborted || !target) return;
          const effect = await reset(this.ui.session, { mode, target, dryRun: true }).then(
            (report) => report.reset,
            (error: unknown) => asReplantError(error).message,
          );
          if (effect) effects.set(mode, effect);
          this.ui.changed();
        }
      };
      return (this.queue = this.queue.then(run));
    });
  }
}
