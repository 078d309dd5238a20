import { useEffect, useRef, useState } from 'react';
import { lookUp } from '../../../src/app/queries/wizard.ts';
import { asReplantError } from '../../../src/model/errors.ts';
import { describeCommit } from '../../../src/model/objects.ts';
import type { Line } from '../../../src/present/report-lines.ts';
import { useShell } from '../../shell/context.ts';
import { useTheme } from '../../theme.ts';

/** The commit that a name stands for, or why it stands for none. Each name is looked up once. */
export function useVerdict(name: string): Line {
  const shell = useShell();
  const { symbols } = useTheme();
  const asked = useRef(new Set<string>());
  const [verdicts, setVerdicts] = useState<ReadonlyMap<string, Line>>(new Map());
  useEffect(() => {
    if (!name || asked.current.has(name)) return;
    asked.current.add(name);
    shell.background(async () => {
      const verdict = await lookUp(shell.session, name).then(
        (commit): Line => [[`${symbols.yes} `, 'good'], `${name} is ${describeCommit(commit)}`],
        (error: unknown): Line => [[`${symbols.no} `, 'bad'], asReplantError(error).message],
      );
      setVerdicts((known) => new Map(known).set(name, verdict));
    });
  }, [shell, symbols, name]);
  return verdicts.get(name) ?? [];
}
