/** What the plan editor asks before it goes on. */
import type { ReactNode } from 'react';
import { shortRefName } from '../../../src/model/refs.ts';
import type { Fold } from '../../../src/plan/edit/draft.ts';
import { count, listed } from '../../../src/text/display.ts';
import { bind } from '../../keymap.ts';
import { useShell } from '../../shell/context.ts';
import { Overlay } from '../../shell/overlay.tsx';
import type { Shell } from '../../shell/shell.ts';
import { useScreenWidth } from '../../shell/use-body-area.ts';
import { Rows } from '../../widgets/rows.tsx';
import { wrap } from '../../widgets/text/text.ts';
import { BORDER } from '../../widgets/area.ts';

interface QuestionProps {
  question: string;
  text: string;
  /** What accepting does, for the footer. */
  verb: string;
  onAccept: () => void;
  onQuit?: () => void;
}

function Question({ question, text, verb, onAccept, onQuit }: QuestionProps): ReactNode {
  const shell = useShell();
  const lines = wrap([` ${text}`], useScreenWidth() - 2 * BORDER - 1);
  const run = (): void => {
    shell.back();
    onAccept();
  };
  const bindings = bind('dialog', { accept: { run, label: verb } });
  return (
    <Overlay title={[[question, ['warn', 'strong']]]} rows={lines.length + 2} bindings={bindings} onQuit={onQuit}>
      <Rows lines={[[], ...lines]} />
    </Overlay>
  );
}

export function askToDiscard(shell: Shell, edits: number, leave: () => void): void {
  shell.openOverlay(
    <Question
      question={`Discard ${count(edits, 'edit')}?`}
      text="The plan has not been replayed, so no branch has changed. If you leave, the edits are lost."
      verb="discard"
      onAccept={leave}
      onQuit={() => shell.say('Answer this question first.')}
    />,
  );
}

export function askToCross(shell: Shell, crossings: readonly Fold[], onAccept: () => void): void {
  const names = listed([...new Set(crossings.flatMap(({ crossed }) => (crossed ? shortRefName(crossed.ref) : [])))]);
  const [first] = crossings;
  const what =
    crossings.length === 1 && first?.target
      ? `"${first.node.step.subject}" would go into "${first.target.step.subject}"`
      : `${crossings.length} commits would go into commits`;
  shell.openOverlay(
    <Question
      question={`Fold into the parent branch ${names}?`}
      text={`${what} of ${names}. That changes ${names}, and every branch on top gets the change too.`}
      verb="fold"
      onAccept={onAccept}
    />,
  );
}
