import type { ReactNode } from 'react';
import type { Line } from '../../../src/present/report-lines.ts';
import type { Binding } from '../../keymap.ts';
import { useShell } from '../../shell/context.ts';
import { usePaneArea } from '../../shell/use-body-area.ts';
import { lazy } from '../../widgets/text/lazy-lines.ts';
import { wrap } from '../../widgets/text/text.ts';
import { Viewer } from '../../widgets/viewer.tsx';

const KEYS_WIDTH = 17;

function groupOf(binding: Binding | undefined): string | undefined {
  return binding?.id.split('.')[0];
}

/** The keys of the screen beneath. The key that opened it closes it. */
export function HelpScreen({ bindings }: { bindings: readonly Binding[] }): ReactNode {
  const shell = useShell();
  const { width } = usePaneArea();
  const lines = bindings.flatMap((binding, n): Line[] => {
    const why = binding.unless ? ` (not now: ${binding.unless})` : '';
    const keys = `${shell.keysOf(binding).join(' ')} `.padEnd(KEYS_WIDTH);
    const rows = wrap([binding.spec.help, [why, 'faint']], width - KEYS_WIDTH).map((row, rowIndex): Line => [
      [rowIndex === 0 ? keys : ' '.repeat(KEYS_WIDTH), 'accent'],
      ...row,
    ]);
    return n > 0 && groupOf(binding) !== groupOf(bindings[n - 1]) ? [[], ...rows] : rows;
  });
  return (
    <Viewer title={[['Help', ['accent', 'strong']]]} paneTitle="Keys" lines={lazy(lines)} onHelp={() => shell.back()} />
  );
}
