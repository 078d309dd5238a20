/** "This side for this file, for the rest of the replay." */
import { choiceOfSide, pathOf, type Conflict } from '../model/conflict.ts';
import { ReplantError } from '../model/errors.ts';
import type { Side } from '../model/merge.ts';
import { withStandingSides, type StandingSide } from '../model/resolution.ts';
import { isGitStop } from '../stop/git-stop.ts';
import { stopRecord, type Stop } from '../storage/stop-file.ts';
import { listed } from '../text/display.ts';
import { execute } from '../transaction/executor.ts';
import { reflogMessage } from '../transaction/reflog-messages.ts';
import { resolve, unresolve, type Resolved } from './apply-choices.ts';
import type { Decision } from './decisions.ts';
import type { StopView } from './stop-view.ts';

export function decisionForSide(conflict: Conflict, side: Side): Decision {
  const choice = choiceOfSide(conflict, side);
  if (choice) return { conflict, remedy: choice.remedy };
  throw new ReplantError(
    `the ${conflict.kind} conflict in ${pathOf(conflict)} has no side to take in every commit`,
    `Its choices are ${listed(conflict.choices.map(({ id }) => id))}.`,
  );
}

function replayOf({ stop }: StopView): Stop {
  if (!isGitStop(stop)) return stop;
  throw new ReplantError(
    'a side can be taken for every commit only in a replay of git-replant',
    'Leave out --every-commit.',
  );
}

async function storeStandingSides(view: StopView, standingSides: StandingSide[]): Promise<void> {
  const { ws } = view;
  const stop = { ...replayOf(view), standingSides };
  await execute(ws, { title: reflogMessage('resolve'), first: [], refs: [], last: [stopRecord(ws.repo, stop)] });
  view.stop = stop;
}

/** Takes the side at the stop, and stores it with the stop for the commits that follow. */
export async function takeSideFromNowOn(view: StopView, conflicts: readonly Conflict[], side: Side): Promise<Resolved> {
  const { standingSides = [] } = replayOf(view);
  const resolved = await resolve(
    view,
    conflicts.map((conflict) => decisionForSide(conflict, side)),
  );
  const added = conflicts.map((conflict) => ({ path: pathOf(conflict), side }));
  await storeStandingSides(view, withStandingSides(standingSides, added));
  return { ...resolved, standingSides };
}

/** Takes any decision back, together with the standing sides that it set. */
export async function takeBack(view: StopView, resolved: Resolved): Promise<Resolved> {
  const undone = await unresolve(view, resolved);
  if (resolved.standingSides) await storeStandingSides(view, resolved.standingSides);
  return undone;
}
