/**
 * What the scripts use of test/support, which has no types. "imports" in package.json shows the type checker this
 * folder, and Node the real files.
 */
type Files = Record<string, string | null>;

interface RunOptions {
  code?: number | null;
  input?: string;
  env?: NodeJS.ProcessEnv;
  timeout?: number;
}

interface Finished {
  code: number | null;
  stdout: string;
  stderr: string;
}

export const PROJECT: string;
/** The 39 of git 2.39. */
export const gitVersion: number;
export function hasProgram(name: string): boolean;
export function makeHome(): { home: string; env: NodeJS.ProcessEnv };

export class Repo {
  constructor(path: string, env: NodeJS.ProcessEnv);
  path: string;
  env: NodeJS.ProcessEnv;
  at(path: string): Repo;
  run(program: string, args: string[], options?: RunOptions): Finished;
  git(...args: string[] | [...string[], RunOptions]): string;
  sh(line: string): string;
  did(line: string): this;
  replant(...args: string[]): Finished;
  write(files: Files): this;
  read(name: string): string;
  has(name: string): boolean;
  config(settings: Record<string, string | boolean>): this;
  commit(subject: string, files?: Files): this;
  on(branch: string, start?: string): this;
  rev(name: string): string;
  branches(): Record<string, string>;
  contains(branch: string, ancestor: string): boolean;
  copy(name: string): Repo;
}
