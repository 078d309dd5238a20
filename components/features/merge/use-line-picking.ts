import type { LinePicks, PickableLine } from '../../../src/conflict/edit/line-picks.ts';
import type { Side } from '../../../src/model/merge.ts';
import { opposite } from '../../../src/model/sides.ts';
import { bind } from '../../keymap.ts';
import type { Keys } from '../../shell/use-keys.ts';
import { toggled } from '../../widgets/selection.ts';
import { useList } from '../../widgets/use-list.ts';
import { beginTyping, saveFile } from './hunk-actions.ts';
import type { ShownResult } from './shown-result.ts';
import type { LinePicking } from './side-panes.tsx';
import type { Merge } from './use-merge.ts';
import type { ResultView } from './use-result-view.tsx';

interface LinePickingControls {
  /** Puts the cursor on the first changed line. */
  restart: () => void;
  /** Absent while no lines are being picked. */
  active?: { picking: LinePicking; keys: Keys };
}

export function useLinePicking(
  merge: Merge,
  lines: readonly PickableLine[],
  shown: ShownResult | undefined,
  view: ResultView,
): LinePickingControls {
  const list = useList(lines, { text: ({ text }) => text });
  const { mode } = merge.state;
  const firstChangeOf = (side: Side): number => lines.findIndex((line) => line.side === side && line.kind !== 'same');
  const restart = (): void =>
    list.moveTo(
      Math.max(
        lines.findIndex(({ kind }) => kind !== 'same'),
        0,
      ),
    );
  if (mode.kind !== 'lines' || !shown) return { restart };

  const { picks } = mode;
  const change = (next: Partial<LinePicks>): void =>
    merge.dispatch({ type: 'mode', mode: { ...mode, picks: { ...picks, ...next } } });
  const toggle = (index: number): void => change({ keys: toggled(picks.keys, lines[index]?.key ?? '') });
  const toggleSide = (side: Side): void => {
    const own = lines.filter((line) => line.side === side && line.kind !== 'removed').map(({ key }) => key);
    const missing = own.find((key) => !picks.keys.has(key));
    change({ keys: toggled(picks.keys, missing ?? own[0] ?? '', own) });
  };
  const other = opposite(list.item?.side ?? 'onto');
  const startOfOther = [firstChangeOf(other), lines.findIndex(({ side }) => side === other)].find((n) => n >= 0);
  const bindings = bind('conflict-lines', {
    toggle: () => toggle(list.index),
    accept: () => saveFile(merge, shown.file),
    first: () => toggleSide('onto'),
    second: () => toggleSide('commit'),
    side: { run: () => list.moveTo(startOfOther ?? 0), unless: startOfOther === undefined && 'it has no lines' },
    order: () => change({ first: opposite(picks.first) }),
    clear: () => change({ keys: new Set() }),
    type: () => beginTyping(merge, shown, view),
  });
  const onClick = (index: number): void => {
    list.moveTo(index);
    toggle(index);
  };
  return { restart, active: { picking: { cursor: list.index, keys: picks.keys, onClick }, keys: { bindings, list } } };
}
