import { useState } from 'react';
import type { Destinations, PreparedAbsorb, TracedHunk } from '../../../src/app/commands/absorb.ts';
import type { Oid } from '../../../src/model/objects.ts';
import { useShell } from '../../shell/context.ts';
import { Menu } from '../../widgets/menu.tsx';
import { commitItems } from '../commit/commit-items.ts';
import { commonPlaces } from './row-hunks.ts';

export interface DestinationsModel {
  prepared: PreparedAbsorb;
  /** Asks which commit the hunks go to. */
  choose: (hunks: readonly TracedHunk[]) => Promise<void>;
  /** Leaves the hunks out, or sends them where they last went. It asks about those that never went anywhere. */
  toggle: (hunks: readonly TracedHunk[]) => Promise<void>;
}

export function useDestinations(first: PreparedAbsorb): DestinationsModel {
  const shell = useShell();
  const [prepared, setPrepared] = useState(first);
  const [latest, setLatest] = useState<Destinations>(first.destinations);

  async function send(hunks: readonly TracedHunk[], to: (hunk: TracedHunk) => Oid | undefined): Promise<void> {
    const destinations = new Map(prepared.destinations);
    for (const hunk of hunks) {
      const commit = to(hunk);
      if (commit) destinations.set(hunk, commit);
      else destinations.delete(hunk);
    }
    setPrepared(await prepared.withDestinations(shell.actionSession, destinations));
    setLatest(new Map([...latest, ...destinations]));
  }

  async function choose(hunks: readonly TracedHunk[]): Promise<void> {
    const commits = await prepared.describe(shell.actionSession, commonPlaces(hunks));
    const what = hunks.length === 1 ? 'this hunk' : `these ${hunks.length} hunks`;
    if (commits.length === 0) return shell.say(`No commit of the stack can take ${what}.`);
    const items = await commitItems(shell, commits);
    shell.openOverlay(
      <Menu question={`Which commit takes ${what}?`} items={items} onAccept={(commit) => send(hunks, () => commit)} />,
    );
  }

  function toggle(hunks: readonly TracedHunk[]): Promise<void> {
    const known = hunks.filter((hunk) => latest.has(hunk));
    if (known.length === 0) return choose(hunks);
    const areAllGoing = known.every((hunk) => prepared.destinations.has(hunk));
    return send(known, (hunk) => (areAllGoing ? undefined : latest.get(hunk)));
  }

  return { prepared, choose, toggle };
}
