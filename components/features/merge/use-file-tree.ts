import { useEffect, useMemo, useState } from 'react';
import type { Conflict } from '../../../src/model/conflict.ts';
import { bind, type Binding } from '../../keymap.ts';
import { useLatest } from '../../shell/use-latest.ts';
import { toggled } from '../../widgets/selection.ts';
import { useList, type ListModel } from '../../widgets/use-list.ts';
import { treeRows, type TreeRow } from './file-tree.ts';
import { askForChoice, askForSide, askForSuggestions } from './file-menus.tsx';
import { CHOOSING, isUnresolved } from './state.ts';
import type { Merge } from './use-merge.ts';

/** A held key passes over files without reading them. */
const REST_MILLISECONDS = 60;

export interface FileTree {
  list: ListModel<TreeRow>;
  /** Places in the list of conflicts. */
  selected: ReadonlySet<number>;
  bindings: Binding[];
  enter: () => void;
  leave: () => Promise<void>;
}

/** `showsFile` where the file stands beside the tree, and so follows its cursor. */
export function useFileTree(merge: Merge, showsFile: boolean): FileTree {
  const { shell, state, dispatch, goTo } = merge;
  const { conflicts, index } = state;
  const [foldsChanged, setFoldsChanged] = useState<ReadonlySet<string>>(new Set());
  const [selected, setSelected] = useState<ReadonlySet<number>>(new Set());
  const rows = useMemo(() => treeRows(conflicts, foldsChanged), [conflicts, foldsChanged]);
  const own = useList(rows, { text: ({ path }) => path });
  const hasFocus = state.mode.kind === 'files';
  const currentRow = Math.max(
    rows.findLastIndex(({ members }) => members.includes(index)),
    0,
  );
  const list = hasFocus ? own : { ...own, index: currentRow, item: rows[currentRow] };
  const row = list.item;
  const underCursor = row && !row.directory ? row.members[0] : undefined;

  const follow = useLatest(() => {
    if (!shell.isBusy && underCursor !== undefined) shell.act(() => goTo(underCursor));
  });
  const isBehind = hasFocus && showsFile && underCursor !== undefined && underCursor !== index;
  useEffect(() => {
    if (!isBehind) return undefined;
    const timer = setTimeout(() => follow.current(), REST_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [isBehind, underCursor, follow]);

  async function leave(): Promise<void> {
    if (underCursor !== undefined && underCursor !== index) await goTo(underCursor);
    dispatch({ type: 'mode', mode: CHOOSING });
  }
  const switchFold = (): void => setFoldsChanged(toggled(foldsChanged, row?.path ?? ''));
  const named = (selected.size ? [...selected] : (row?.members ?? [])).flatMap(
    (member): Conflict | [] => conflicts[member] ?? [],
  );
  // A directory stands for what is still open in it.
  const chosen = selected.size || !row?.directory ? named : named.filter(isUnresolved);
  const deciding: Merge = {
    ...merge,
    reload: (destination, warnings) => {
      setSelected(new Set());
      return merge.reload(destination, warnings);
    },
  };
  const none = chosen.length === 0 && 'everything here is resolved';
  const bindings = bind('conflict-files', {
    open: () => (row?.directory ? switchFold() : leave()),
    toggle: () => setSelected(toggled(selected, row?.members[0] ?? 0, row?.members)),
    first: { run: () => askForSide(deciding, chosen, 'onto'), unless: none },
    second: { run: () => askForSide(deciding, chosen, 'commit'), unless: none },
    suggested: { run: () => askForSuggestions(deciding, chosen), unless: none },
    choose: { run: () => askForChoice(deciding, chosen), unless: none },
    fold: { run: switchFold, unless: row?.directory !== 'unfolded' && 'this is no unfolded directory' },
    unfold: { run: switchFold, unless: row?.directory !== 'folded' && 'this is no folded directory' },
    editor: leave,
  });
  const enter = (): void => {
    if (hasFocus) return;
    own.moveTo(currentRow);
    dispatch({ type: 'mode', mode: { kind: 'files' } });
  };
  return { list: { ...list, moveTo: own.moveTo }, selected, bindings, enter, leave };
}
