import type { ReactNode } from 'react';
import type { Binding } from '../keymap.ts';
import { useTheme } from '../theme.ts';
import { useArea } from '../widgets/area.ts';
import { Rows } from '../widgets/rows.tsx';
import type { TextState } from '../widgets/text-input-reducer.ts';
import { TextInput } from '../widgets/text-input.tsx';
import { useShell, useShellState } from './context.ts';
import { footerLines, type Hint } from './footer-lines.ts';
import { busyLine } from './progress-lines.ts';
import { noticeLines } from './use-body-area.ts';

const SEARCH_HINTS = [
  { key: 'enter', label: 'done' },
  { key: 'esc', label: 'cancel' },
  { key: 'up/down', label: 'other matches' },
];

interface FooterProps {
  bindings: readonly Binding[];
  /** The search that is being typed. */
  search: TextState | undefined;
}

/** What was just said, and the keys that work now. */
export function Footer({ bindings, search }: FooterProps): ReactNode {
  const shell = useShell();
  const { notice, progress } = useShellState();
  const { symbols } = useTheme();
  const { width } = useArea();
  if (search) {
    // Work in the background can leave a notice meanwhile, and the body has made room for it.
    return (
      <>
        {notice && <Rows lines={[]} height={noticeLines(notice, width).length - 1} />}
        <TextInput prompt="/" state={search} />
        <Rows lines={footerLines(SEARCH_HINTS, [], width)} />
      </>
    );
  }
  const hints: Hint[] = [];
  const always: Hint[] = [];
  for (const binding of bindings) {
    const [key] = shell.keysOf(binding);
    const label = binding.label ?? binding.spec.label;
    const group = binding.id.startsWith('everywhere.') ? always : hints;
    if (key && label && !binding.unless) group.push({ key, label });
  }
  const busy = [progress ? busyLine(progress, symbols) : []];
  return (
    <>
      <Rows lines={notice ? noticeLines(notice, width) : busy} />
      <Rows lines={footerLines(hints, always, width)} />
    </>
  );
}
