/** These open no repository of the user's, so cli/main.ts runs them itself. */
import type { CommandSpec } from '../command.ts';

export const demoCommand: CommandSpec = {
  usage: ['demo [<dir>]'],
  summary: 'Build a practice repository, and open Home in it.',
  options: [],
  takes: 'one',
  examples: [['demo practice', 'keep it in ./practice']],
};

export const completionCommand: CommandSpec = {
  usage: ['completion (bash | zsh | fish)'],
  summary: 'Print the completion script for a shell.',
  options: [],
  takes: 'one',
  examples: [['completion bash', 'to be sourced from ~/.bashrc']],
};

export const helpCommand: CommandSpec = {
  usage: ['help [<command>]'],
  summary: "Show a command's options and examples.",
  options: [],
  takes: 'one',
  examples: [['help sync', 'the same as sync -h']],
};
