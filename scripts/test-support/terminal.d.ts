import type { IBufferLine, Terminal as Emulator } from '@xterm/headless';
import type { Repo } from './repo.js';

export type Wanted = string | { test: (screen: string) => boolean };

export interface TerminalOptions {
  columns?: number;
  rows?: number;
  env?: Record<string, string>;
  program?: string[];
}

export class Terminal {
  constructor(repo: Repo, args?: string[], options?: TerminalOptions);
  readonly emulator: Emulator;
  readonly lines: IBufferLine[];
  readonly text: string;
  see(...wanted: Wanted[]): Promise<string>;
  press(keys: string, ...wanted: Wanted[]): Promise<string>;
  exit(): Promise<number>;
  close(): Promise<void>;
}
