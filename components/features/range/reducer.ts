import type { Choices } from '../../../src/model/choices.ts';
import type { Oid } from '../../../src/model/objects.ts';

export const FILTERS = ['first-parent', 'ancestry-path', 'contained', 'linearize'] as const;
export type Filter = (typeof FILTERS)[number];

export interface RangeState {
  choices: Choices;
  /** Where `--ancestry-path` starts. */
  firstCommit: Oid | undefined;
  /** git's `rebase.updateRefs`, which switches `--contained` on by default. */
  updateRefs: boolean;
}

export type RangeEvent = { type: 'toggle'; filter: Filter } | { type: 'exclude' | 'path-through'; oid: Oid };

export function whyUnavailable({ mode }: Choices, filter: Filter): string | false {
  return filter === 'contained' && mode !== 'onto' && `--${mode} moves only its target`;
}

export function isOn({ choices, updateRefs }: RangeState, filter: Filter): boolean {
  switch (filter) {
    case 'first-parent':
      return choices.firstParent;
    case 'ancestry-path':
      return choices.ancestryPath !== undefined;
    case 'contained':
      return !whyUnavailable(choices, filter) && (choices.options.contained ?? updateRefs);
    case 'linearize':
      return choices.options.linearize ?? false;
  }
}

function switched(state: RangeState, filter: Filter): Partial<Choices> {
  const turnsOn = !isOn(state, filter);
  if (filter === 'first-parent') return { firstParent: turnsOn };
  if (filter === 'ancestry-path') return { ancestryPath: turnsOn ? state.firstCommit : undefined };
  // An option that is off stays out of the command line, unless a setting has to be overruled.
  const off = filter === 'contained' && state.updateRefs ? false : undefined;
  return { options: { ...state.choices.options, [filter]: turnsOn ? true : off } };
}

function changesFor(state: RangeState, event: RangeEvent): Partial<Choices> {
  const { excluded, ancestryPath } = state.choices;
  switch (event.type) {
    case 'toggle':
      return switched(state, event.filter);
    case 'path-through':
      return { ancestryPath: event.oid === ancestryPath ? undefined : event.oid };
    case 'exclude': {
      const others = excluded.filter((each) => each !== event.oid);
      return { excluded: excluded.includes(event.oid) ? others : [...others, event.oid] };
    }
  }
}

export function rangeReducer(state: RangeState, event: RangeEvent): RangeState {
  return { ...state, choices: { ...state.choices, ...changesFor(state, event) } };
}
