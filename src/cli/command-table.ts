import type { OptionName } from './options.ts';

export interface CommandSpec {
  usage: readonly string[];
  summary: string;
  options: readonly OptionName[];
  /** What its other words are. A range has options of its own, whose order matters. */
  takes: 'nothing' | 'one' | 'branches' | 'paths' | 'range';
  examples: readonly (readonly [command: string, meaning: string])[];
}

const RUNNING = ['dry-run', 'autostash', 'gpg-sign', 'verify', 'verify-with-git'] as const;
const SHAPING = ['except', 'empty', 'strategy-option', 'autosquash', 'exec', 'ref-action'] as const;
const RANGED = ['contained', 'linearize', 'reapply-cherry-picks', ...SHAPING, ...RUNNING] as const;
export const MODES = ['onto', 'advance', 'revert'] as const;
export const WAYS_ON = ['continue', 'skip', 'restage', 'abort', 'quit'] as const;
export const PATCH_SWITCHES = ['cover-letter', 'rfc', 'numbered', 'signoff'] as const;
export const PATCH_VALUES = ['reroll-count', 'base', 'subject-prefix', 'to', 'cc'] as const;

/** The empty name is `git replant` itself. */
export const COMMANDS = {
  '': {
    usage: [
      '',
      '--onto <rev> [<range>...]',
      '(--advance | --revert) <branch> <range>...',
      '--continue | --skip | --restage | --abort | --quit',
      '<command> [<args>]',
    ],
    summary: 'Replay stacks of branches in memory, and see what will conflict before anything changes.',
    options: [...MODES, ...WAYS_ON, 'include-new', ...RANGED],
    takes: 'range',
    examples: [
      ['', 'the wizard'],
      ['--onto main', 'put the current stack on main'],
      ['--onto main --dry-run ^main ui docs', 'forecast two branches'],
      ['--advance release/2.x 4be9d12', 'cherry-pick with no checkout'],
    ],
  },
  status: {
    usage: ['status [--verbose]'],
    summary: 'Show the conflicts of a stop, or else the stacks and what each needs.',
    options: ['verbose'],
    takes: 'nothing',
    examples: [['status --json', 'the same, for a script']],
  },
  resolve: {
    usage: ['resolve', 'resolve <path>... --take <choice> [--whole-file]', 'resolve <path>... --forget'],
    summary: "Apply one of a conflict's choices and stage it, or open the conflict screen.",
    options: ['take', 'whole-file', 'forget'],
    takes: 'paths',
    examples: [
      ['resolve src/view.ts --take both', "keep both sides' lines"],
      ['resolve . --take suggested', 'take every suggestion below here'],
    ],
  },
  sync: {
    usage: ['sync [--no-fetch] [--prune] [<branch>...]'],
    summary: 'Fetch, then bring every stack, or the named ones, onto its base.',
    options: ['fetch', 'prune', 'resolve', 'reapply-cherry-picks', 'except', 'empty', 'strategy-option', ...RUNNING],
    takes: 'branches',
    examples: [['sync --prune', 'and delete what has been merged']],
  },
  restack: {
    usage: ['restack'],
    summary: 'Put children back on parents that were amended, rebased or extended.',
    options: [...SHAPING, ...RUNNING],
    takes: 'nothing',
    examples: [['restack --dry-run', 'see what would move']],
  },
  edit: {
    usage: ['edit [<range>...]'],
    summary: 'Reorder, reword, squash, split and drop commits across a stack.',
    options: RANGED,
    takes: 'range',
    examples: [
      ['edit HEAD~5', 'edit the last five commits'],
      ['edit --yes --autosquash', 'fold in the fixup! commits'],
    ],
  },
  amend: {
    usage: ['amend <commit>'],
    summary: 'Fold the staged changes into a commit, and replay what lies above it.',
    options: ['except', 'empty', 'strategy-option', 'exec', ...RUNNING],
    takes: 'one',
    examples: [['amend api', 'add them to the last commit of api']],
  },
  undo: {
    usage: ['undo [--force] [<id>]'],
    summary: 'Take back the last operation, or the one with this id.',
    options: ['force', 'dry-run', 'autostash'],
    takes: 'one',
    examples: [['undo --dry-run', 'see what would go back']],
  },
  redo: {
    usage: ['redo [--force]'],
    summary: 'Do again what undo took back.',
    options: ['force', 'dry-run', 'autostash'],
    takes: 'nothing',
    examples: [['redo', 'after an undo']],
  },
  history: {
    usage: ['history'],
    summary: 'List the operations, and the edits that were saved when discarded.',
    options: [],
    takes: 'nothing',
    examples: [['history', 'find the id for undo']],
  },
  review: {
    usage: ['review [<merge>]'],
    summary: 'Show what the last operation changed, or what was done by hand in a merge.',
    options: [],
    takes: 'one',
    examples: [['review HEAD~2', 'how that merge was resolved']],
  },
  push: {
    usage: ['push [<branch>... | --all]'],
    summary: "Push the stack's branches atomically, under a lease.",
    options: ['all', 'except', 'dry-run', 'verify'],
    takes: 'branches',
    examples: [['push docs', 'push one branch, and create it if need be']],
  },
  export: {
    usage: ['export [-o <dir>] [<range>...]'],
    summary: 'Write the stack as patches, one series for each branch.',
    options: ['output-directory', 'stdout', ...PATCH_SWITCHES, ...PATCH_VALUES, 'except', 'dry-run'],
    takes: 'range',
    examples: [['export -o out -v2 --cover-letter', 'a second round for review']],
  },
  reset: {
    usage: ['reset [--soft | --mixed | --keep | --hard] <rev>'],
    summary: 'Reset so that a sparse checkout hides nothing, and so that it can be undone.',
    options: ['soft', 'mixed', 'keep', 'hard', 'dry-run'],
    takes: 'one',
    examples: [['reset HEAD~1', "uncommit, and see all of the commit's changes"]],
  },
  doctor: {
    usage: ['doctor [--fix]'],
    summary: 'Find and repair a damaged sparse checkout or an interrupted operation.',
    options: ['fix', 'dry-run'],
    takes: 'nothing',
    examples: [['doctor --fix', 'repair it; undo takes that back']],
  },
  replay: {
    usage: ['replay ([--contained] --onto <rev> | --advance <branch> | --revert <branch>) [--ref <ref>] <range>...'],
    summary: 'git replay, flag for flag: no stop, no prompt, and no worktree touched.',
    options: [...MODES, 'contained', 'ref', 'ref-action', 'linearize', 'verify-with-git'],
    takes: 'range',
    examples: [['replay --onto main main..topic', 'rebase in a bare repository']],
  },
  demo: {
    usage: ['demo [<dir>]'],
    summary: 'Build a practice repository, and open the wizard in it.',
    options: [],
    takes: 'one',
    examples: [['demo practice', 'keep it in ./practice']],
  },
  completion: {
    usage: ['completion (bash | zsh | fish)'],
    summary: 'Print the completion script for a shell.',
    options: [],
    takes: 'one',
    examples: [['completion bash', 'to be sourced from ~/.bashrc']],
  },
  help: {
    usage: ['help [<command>]'],
    summary: "Show a command's options and examples.",
    options: [],
    takes: 'one',
    examples: [['help sync', 'the same as sync -h']],
  },
} as const satisfies Record<string, CommandSpec>;

export type CommandName = keyof typeof COMMANDS;

export const COMMAND_NAMES = Object.keys(COMMANDS).filter(Boolean) as Exclude<CommandName, ''>[];

export function isCommand(word: string | undefined): word is Exclude<CommandName, ''> {
  return !!word && Object.hasOwn(COMMANDS, word);
}

export function commandSpec(name: CommandName): CommandSpec {
  return COMMANDS[name];
}
