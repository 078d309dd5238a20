/** Every key, once. The handlers, the footer, the help and the manual are all made from this. */
export interface KeySpec {
  keys: readonly string[];
  /** For the footer. A key without one is listed only in the help. */
  label?: string;
  help: string;
}

export const KEYMAP = {
  everywhere: {
    back: { keys: ['esc'], label: 'back', help: 'go back one screen' },
    help: { keys: ['?'], label: 'help', help: 'list the keys' },
    quit: { keys: ['q'], help: 'leave; a stop stays for later' },
    interrupt: { keys: ['ctrl-c'], help: 'stop what is running, and leave' },
    suspend: { keys: ['ctrl-z'], help: 'go to the shell; fg comes back' },
  },
  list: {
    up: { keys: ['k', 'up'], help: 'move up' },
    down: { keys: ['j', 'down'], help: 'move down' },
    'page-up': { keys: ['pageup', 'ctrl-u'], help: 'move up a page' },
    'page-down': { keys: ['pagedown', 'ctrl-d'], help: 'move down a page' },
    top: { keys: ['g', 'home'], help: 'go to the top' },
    bottom: { keys: ['G', 'end'], help: 'go to the bottom' },
    search: { keys: ['/'], label: 'search', help: 'search as you type' },
  },
  branches: {
    next: { keys: ['enter'], label: 'next', help: 'go on with the selected branches' },
    toggle: { keys: ['space'], label: 'select', help: 'select or deselect the branch' },
    stack: { keys: ['a'], label: 'stack', help: 'select or deselect its whole stack' },
    edit: { keys: ['e'], label: 'edit', help: 'edit the selected branches where they stand' },
    sync: { keys: ['s'], label: 'sync', help: 'fetch, and bring every stack onto its base' },
    restack: { keys: ['r'], label: 'restack', help: 'put children back on their parents' },
    push: { keys: ['p'], label: 'push', help: 'push the selected branches' },
    undo: { keys: ['u'], help: 'undo the last operation' },
    reset: { keys: ['R'], help: 'reset the checked-out branch' },
    doctor: { keys: ['D'], help: 'check a sparse checkout' },
  },
  onto: {
    next: { keys: ['enter'], label: 'next', help: 'go on with this target' },
    mode: { keys: ['tab', 'm'], label: 'onto/advance/revert', help: 'choose what to do with the target' },
  },
  range: {
    next: { keys: ['enter'], label: 'next', help: 'go on to the plan' },
    toggle: { keys: ['space'], label: 'toggle', help: 'switch the option, or exclude the commit' },
    'first-parent': { keys: ['f'], help: 'switch --first-parent' },
    'ancestry-path': {
      keys: ['a'],
      label: 'path from here',
      help: 'switch --ancestry-path, or move it to this commit',
    },
    contained: { keys: ['c'], help: 'switch --contained' },
    linearize: { keys: ['l'], help: 'switch --linearize' },
    exclude: { keys: ['x'], label: 'exclude', help: 'leave out this commit and all beneath it' },
    view: { keys: ['v'], help: 'show the commit' },
  },
  plan: {
    replay: { keys: ['enter'], label: 'replay', help: 'accept the plan' },
    drop: { keys: ['d'], label: 'drop', help: 'drop the commit' },
    squash: { keys: ['s'], label: 'squash', help: 'fold it into the one beneath, and keep both messages' },
    fixup: { keys: ['f'], label: 'fixup', help: 'fold it into the one beneath, and drop its message' },
    reword: { keys: ['r'], label: 'reword', help: "change its message in git's editor" },
    edit: { keys: ['e'], label: 'edit', help: 'stop at the commit, to change it' },
    pick: { keys: ['p'], label: 'pick', help: 'keep the commit as it is' },
    'move-down': { keys: ['J'], label: 'down', help: 'move it down, past a commit or into the branch beneath' },
    'move-up': { keys: ['K'], label: 'up', help: 'move it up, past a commit or into the branch above' },
    'move-to': { keys: ['m'], label: 'move to', help: 'move it to the end of another branch' },
    split: { keys: ['x'], label: 'split', help: 'split it in two, by files' },
    amend: { keys: ['a'], help: 'fold the staged changes into it' },
    view: { keys: ['v', 'tab'], label: 'diff', help: 'show the commit' },
    undo: { keys: ['u'], label: 'undo', help: 'undo the last edit' },
    redo: { keys: ['U', 'ctrl-r'], help: 'redo it' },
  },
  conflict: {
    continue: { keys: ['c', 'enter'], label: 'continue', help: 'go on with the replay' },
    first: { keys: ['1'], label: 'first', help: "take the new base's lines, or the first choice" },
    second: { keys: ['2'], label: 'second', help: "take the commit's lines, or the second choice" },
    third: { keys: ['3'], label: 'third', help: 'take the third choice' },
    both: { keys: ['b'], label: 'both', help: "take both, with the new base's lines first" },
    accept: { keys: ['a'], label: 'accept', help: 'accept the suggestion, the remembered resolution or your own edit' },
    file: { keys: ['w'], label: 'whole file', help: 'decide the whole file at once' },
    editor: { keys: ['e'], label: 'editor', help: 'open the editor at this hunk' },
    mergetool: { keys: ['t'], help: 'run git mergetool on the file' },
    'next-hunk': { keys: ['n', 'right'], label: 'next hunk', help: 'go to the next hunk' },
    'previous-hunk': { keys: ['p', 'left'], help: 'go to the previous hunk' },
    'scroll-down': { keys: ['J'], help: 'scroll the hunk down' },
    'scroll-up': { keys: ['K'], help: 'scroll the hunk up' },
    undo: { keys: ['u'], label: 'undo', help: 'undo the last pick' },
    view: { keys: ['v'], label: 'commit', help: 'show the commit that stopped' },
    cause: { keys: ['V'], label: 'cause', help: 'show the commit that it collides with' },
    forget: { keys: ['F'], label: 'forget', help: 'forget the remembered resolution' },
    restage: { keys: ['R'], help: 'stage the stop again, as it first was' },
    skip: { keys: ['S'], label: 'skip', help: 'drop this commit, and go on' },
    abort: { keys: ['A'], label: 'abort', help: 'give up, and go back to where you started' },
  },
  done: {
    leave: { keys: ['enter'], label: 'leave', help: 'leave' },
    push: { keys: ['p'], label: 'push', help: 'push the branches that moved' },
    undo: { keys: ['u'], label: 'undo', help: 'take it all back' },
    review: { keys: ['v'], label: 'review', help: 'show the range-diff, and how each conflict was resolved' },
    branches: { keys: ['b'], label: 'branches', help: 'go to the list of branches' },
  },
  reset: {
    reset: { keys: ['enter'], label: 'reset', help: 'reset to this commit' },
    mode: { keys: ['tab', 'm'], label: 'mode', help: 'choose soft, mixed, keep or hard' },
    source: { keys: ['l'], label: 'log/reflog', help: 'list the log or the reflog' },
    view: { keys: ['v'], help: 'show the commit' },
  },
  doctor: {
    fix: { keys: ['f', 'enter'], label: 'fix', help: 'repair this finding' },
    'fix-all': { keys: ['a'], label: 'fix all', help: 'repair every finding' },
    undo: { keys: ['u'], label: 'undo', help: 'take the last repair back' },
  },
  dialog: {
    accept: { keys: ['enter'], label: 'accept', help: 'accept' },
    toggle: { keys: ['space'], label: 'select', help: 'select or deselect' },
  },
} as const satisfies Record<string, Record<string, KeySpec>>;

export type Context = keyof typeof KEYMAP;

export interface Action {
  run: () => void | Promise<void>;
  /** Why it cannot be used now. It then leaves the footer, and its key says this. */
  unless?: string | false | undefined;
  /** In place of the keymap's; false keeps it out of the footer. */
  label?: string | false;
}

export interface Binding extends Action {
  /** `replant.key.<id>` sets its keys. */
  id: string;
  spec: KeySpec;
}

export type Actions<C extends Context> = Partial<Record<keyof (typeof KEYMAP)[C], Action | Action['run']>>;

export function bind<C extends Context>(context: C, actions: Actions<C>): Binding[] {
  const given: Record<string, Action | Action['run'] | undefined> = actions;
  return Object.entries<KeySpec>(KEYMAP[context]).flatMap(([name, spec]) => {
    const action = given[name];
    return action
      ? [{ id: `${context}.${name}`, spec, ...(typeof action === 'function' ? { run: action } : action) }]
      : [];
  });
}
