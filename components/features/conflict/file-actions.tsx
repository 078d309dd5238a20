import type { ConflictSession } from '../../../src/app/conflict-session.ts';
import { hasHunks, type Conflict, type Remedy } from '../../../src/model/conflict.ts';
import type { Action, Actions } from '../../keymap.ts';
import type { Shell } from '../../shell/shell.ts';
import { Menu } from '../../widgets/menu.tsx';
import { viewCommit } from '../commit/view-commit.tsx';
import type { Conflicts } from './use-conflicts.ts';

const LONGEST_NAME_IN_FOOTER = 14;
const SCROLL_ROWS = 3;

interface Resolving extends Conflicts {
  shell: Shell;
  conflictSession: ConflictSession;
  scrollBy: (rows: number) => void;
}

/** What the keys do to the conflict under the cursor. */
export function fileActions(conflict: Conflict, resolving: Resolving): Actions<'conflict'> {
  const { shell, conflictSession, file, hunkIndex, dispatch, readFile, reload, scrollBy } = resolving;
  const [path = ''] = conflict.paths;
  const hunk = file?.hunks[hunkIndex];
  const cause = hunk?.cause ?? conflict.cause;
  const resolved = conflict.state === 'resolved' && 'this one is resolved; u takes a pick back';
  const isByHunk = hasHunks(conflict) && !file?.isTooLarge && !file?.isEdited;
  const hasTextFile =
    hasHunks(conflict) || conflict.stages.some((entry) => entry.path === path && entry.mode.startsWith('100'));
  const stageFile: Remedy = { edits: [[path, 'disk']] };

  async function decide(remedy: Remedy, scope: 'hunk' | 'file'): Promise<void> {
    // A key can come before the file has been read. A file that cannot be read can still be decided whole.
    const read = await readFile(conflict).catch(() => undefined);
    const onlyHunk = scope === 'hunk' && read?.hunks.length ? read.hunks[hunkIndex]?.id : undefined;
    await reload(await conflictSession.decide(conflict, remedy, onlyHunk));
  }

  function take(n: number, side?: string): Action {
    const choice = conflict.choices.filter(({ id }) => id !== 'remembered')[n];
    const name = side?.slice(0, LONGEST_NAME_IN_FOOTER);
    let label: Action['label'] = false;
    if (isByHunk) label = name ?? false;
    else if (choice && !file?.isEdited) label = name && choice.id === 'onto' ? name : choice.id;
    return {
      run: () => choice && decide(choice.remedy, 'hunk'),
      label,
      unless: resolved || (!choice && 'there is no such choice here'),
    };
  }

  async function accept(): Promise<void> {
    const read = await readFile(conflict);
    if (read?.isEdited) await decide(stageFile, 'file');
    else if (read?.hunks[hunkIndex]?.candidates[0]?.isSuggested) await decide({ hunks: 'suggested' }, 'hunk');
    else shell.say('accept: there is no suggestion for this hunk');
  }

  async function askForWholeFile(): Promise<void> {
    const choices = await conflictSession.fileChoices(conflict);
    shell.openOverlay(
      <Menu
        question={`For all of ${path}`}
        items={choices.map(({ label, remedy }) => ({ label, value: remedy }))}
        onAccept={(remedy) => decide(remedy, 'file')}
      />,
    );
  }

  async function edit(): Promise<void> {
    const isChanged = await conflictSession.edit(shell.actionSession, path, hunk?.line);
    const isFinished = isChanged && !conflictSession.hasMarkersOnDisk(path) && (hasHunks(conflict) || resolved);
    if (isFinished) await decide(stageFile, 'file');
    else await reload();
  }

  const stepHunk = (by: 1 | -1): Action => ({
    run: () => dispatch({ type: 'step-hunk', by }),
    unless: (file?.hunks.length ?? 0) < 2 && 'there is no other hunk',
  });

  return {
    first: take(0, conflictSession.at.sides.onto),
    second: take(1, 'your commit'),
    third: take(2),
    both: {
      ...take(2),
      label: isByHunk && 'both',
      unless: resolved || (!hasHunks(conflict) && 'only lines can be kept from both'),
    },
    accept: {
      run: accept,
      label: (file?.isEdited || hunk?.candidates[0]?.isSuggested === true) && 'accept',
      unless: resolved || (!hasHunks(conflict) && 'there is no suggestion; take a choice'),
    },
    file: { run: askForWholeFile, label: hasHunks(conflict) && !resolved && 'whole file' },
    editor: { run: edit, unless: !hasTextFile && 'there is no text file to edit' },
    mergetool: {
      run: () => conflictSession.mergetool(shell.actionSession, path).finally(() => reload()),
      unless: resolved || (!conflict.stages.length && 'git has no unmerged entry for it'),
    },
    'next-hunk': stepHunk(1),
    'previous-hunk': stepHunk(-1),
    'scroll-down': () => scrollBy(SCROLL_ROWS),
    'scroll-up': () => scrollBy(-SCROLL_ROWS),
    undo: {
      run: async () => reload(await conflictSession.undo()),
      unless: !conflictSession.canUndo && 'there is no pick to undo',
    },
    cause: {
      run: () => (cause ? viewCommit(shell, cause) : undefined),
      unless: !cause && 'no single commit was found to be the cause',
    },
    forget: {
      run: async () => reload(await conflictSession.forget(conflict)),
      unless: conflict.state !== 'remembered' && 'this one was not filled in from memory',
    },
  };
}
