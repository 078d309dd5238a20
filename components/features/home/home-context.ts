import type { PlanOptions, RunOptions } from '../../../src/model/request.ts';
import type { Shell } from '../../shell/shell.ts';
import type { Navigation } from '../navigation.ts';
import type { HomeRow } from './rows.ts';
import type { Snapshot } from './use-snapshot.ts';

/** What the keys of Home act on. */
export interface Home {
  shell: Shell;
  go: Navigation;
  options: PlanOptions & RunOptions;
  snapshot: Snapshot;
  row: HomeRow | undefined;
  selected: ReadonlySet<string>;
}
