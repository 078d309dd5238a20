import type { ReactNode } from 'react';
import type { ConflictSession } from '../../../src/app/conflicts/conflict-session.ts';
import type { Conflict } from '../../../src/model/conflict.ts';
import { MergeScreen, type MergeScreenProps } from './merge-screen.tsx';
import { readContents } from './read-contents.ts';
import { initialMergeState, isUnresolved } from './state.ts';

interface MergeOptions extends Pick<MergeScreenProps, 'output' | 'exit'> {
  /** Only the conflicts at these paths, or in these directories. */
  paths?: readonly string[];
}

/** The editor at the first open conflict, read and ready for keys. */
export async function mergeScreen(
  conflictSession: ConflictSession,
  { paths, ...options }: MergeOptions,
): Promise<ReactNode> {
  const isNamed = (own: string): boolean =>
    paths?.some((path) => path === '' || `${own}/`.startsWith(`${path}/`)) ?? true;
  const isShown = (conflict: Conflict): boolean => !paths || conflict.paths.some(isNamed);
  const conflicts = (await conflictSession.conflicts()).filter(isShown);
  const index = Math.max(conflicts.findIndex(isUnresolved), 0);
  const first = initialMergeState(conflicts, index, await readContents(conflictSession, conflicts[index]));
  return <MergeScreen conflictSession={conflictSession} first={first} isShown={isShown} {...options} />;
}
