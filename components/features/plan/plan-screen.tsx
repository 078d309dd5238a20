import { useMemo, useReducer, useState, type ReactNode } from 'react';
import { savedResolutions } from '../../../src/app/conflicts/forecast-conflicts.ts';
import type { PreparedPlan } from '../../../src/app/prepared-plan.ts';
import type { Edited } from '../../../src/plan/edit/edits.ts';
import type { Draft } from '../../../src/plan/edit/draft.ts';
import { shortRefName } from '../../../src/model/refs.ts';
import { bind } from '../../keymap.ts';
import { useShell } from '../../shell/context.ts';
import { Screen } from '../../shell/screen.tsx';
import { useScreenWidth } from '../../shell/use-body-area.ts';
import { useTheme } from '../../theme.ts';
import type { MenuItem } from '../../widgets/menu.tsx';
import { isWide, Split } from '../../widgets/split.tsx';
import { useList } from '../../widgets/use-list.ts';
import { useNavigation } from '../navigation.ts';
import { commitActions } from './commit-actions.tsx';
import { forecastSummary } from './forecast-summary.ts';
import { historyOf, historyReducer, type HistoryEvent } from './history-reducer.ts';
import { PlanDetail } from './plan-detail.tsx';
import { PlanList } from './plan-list.tsx';
import { planRows, shownSubject } from './rows.ts';
import { useForecast } from './use-forecast.ts';
import { usePatch } from './use-patch.ts';
import { useResolveAhead } from './use-resolve-ahead.ts';

interface PlanProps {
  prepared: PreparedPlan;
  draft: Draft;
}

function branchesOf({ nodes }: Draft): MenuItem<string>[] {
  return [...nodes.values()]
    .filter((node) => node.kind === 'branch')
    .map(({ ref, id }) => ({ label: shortRefName(ref), value: id }));
}

export function PlanScreen({ prepared: given, draft: firstDraft }: PlanProps): ReactNode {
  const shell = useShell();
  const go = useNavigation();
  const { symbols } = useTheme();
  const width = useScreenWidth();
  const [original, setOriginal] = useState(given);
  const [history, dispatch] = useReducer(historyReducer<Draft>, historyOf(firstDraft));
  const draft = history.present;
  const [saved, setSaved] = useState(() => savedResolutions(shell.session));
  const prepared = useMemo(() => original.withDraft(draft).withResolutions(saved), [original, draft, saved]);
  const { proposal, options } = prepared;
  const { rows, atBase } = useMemo(() => planRows(draft, symbols), [draft, symbols]);
  const branches = useMemo(() => branchesOf(draft), [draft]);
  const list = useList(rows, {
    keyOf: ({ node }) => node.id,
    text: ({ node, labels }) => `${labels.join(' ')} ${shownSubject(node)}`,
    id: ({ node }) => node.step.commit,
  });
  const node = list.item?.node;
  const { forecast, cancel: cancelForecast } = useForecast(proposal, options);
  const resolve = useResolveAhead(proposal, forecast, list, setSaved);
  const patch = usePatch(isWide(width) ? node?.step.commit : undefined);

  function change(event: HistoryEvent<Draft>): void {
    // If the change takes the cursor's commit away, the cursor stays on this row.
    list.moveTo(list.index);
    dispatch(event);
  }

  function apply(edited: Edited): void {
    if (typeof edited === 'string') shell.say(`That cannot be done: ${edited}.`);
    else change({ type: 'edit', value: edited });
  }

  async function replay(): Promise<void> {
    cancelForecast();
    try {
      await go.carryOut((session) => prepared.apply(session));
    } catch (error) {
      // The screen stays open, and a new proposal starts its forecast again.
      setOriginal(prepared);
      throw error;
    }
  }

  const edits = node && {
    ...commitActions(node, { shell, draft, branches, options, apply }),
    undo: { run: () => change({ type: 'undo' }), unless: history.past.length === 0 && 'there is no edit to undo' },
    redo: { run: () => change({ type: 'redo' }), unless: history.future.length === 0 && 'there is no edit to redo' },
  };
  const note = forecastSummary(proposal.plan, forecast, symbols);
  return (
    <Screen title="Plan" note={note} bindings={bind('plan', { replay, resolve, ...edits })} list={list}>
      <Split
        below={3}
        list={
          <PlanList
            list={list}
            forecast={{ ...forecast, warnings: [...saved.warnings, ...forecast.warnings] }}
            target={draft.plan.target.name}
            atBase={atBase}
          />
        }
        detail={node && <PlanDetail node={node} forecast={forecast} patch={patch} />}
      />
    </Screen>
  );
}
