import type { Line } from '../../src/present/report-lines.ts';
import { wrapAll } from '../layout/text.ts';
import type { Ui } from '../ui.ts';
import { lazy, Viewer } from './viewer.tsx';

const helpScreens = new WeakSet<object>();

export function openHelp(ui: Ui): void {
  if (ui.screen && helpScreens.has(ui.screen)) return ui.back();
  const lines = ui.bindings().flatMap((binding, n, all): Line[] => {
    const isNewGroup = n > 0 && binding.id.split('.')[0] !== all[n - 1]?.id.split('.')[0];
    const why = binding.unless ? ` (not now: ${binding.unless})` : '';
    return [
      ...(isNewGroup ? [[]] : []),
      [[ui.keysOf(binding).join(' ').padEnd(17), 'accent'], binding.spec.help, [why, 'faint']],
    ];
  });
  const screen = new Viewer([['Keys', 'strong']], (width) => lazy(wrapAll(lines, width)));
  helpScreens.add(screen);
  ui.open(screen);
}
