/** What has to be done differently on Linux, macOS and Windows. The system is a parameter, so each can be tested anywhere. */
import { spawnSync } from 'node:child_process';
import { accessSync, closeSync, constants, openSync, readFileSync, statSync } from 'node:fs';
import { posix, win32 } from 'node:path';
import { errorCode } from '../model/errors.ts';

/** The questions that are put to the operating system. None of them throws. */
export interface System {
  name: NodeJS.Platform;
  env: NodeJS.ProcessEnv;
  isProgram(path: string): boolean;
  canOpen(path: string): boolean;
  read(path: string): string | undefined;
  /** Undefined where the program fails. */
  outputOf(program: string, args: readonly string[]): string | undefined;
  hasProcess(pid: number): boolean;
}

const UNKNOWN_BIRTH = '-';
/** Starts a birth that is only a time by which the process had started, in milliseconds. */
const STARTED_BY = 'by';
/** ps rounds to a second. The rest allows for a clock that was corrected in between. */
const START_MARGIN_MILLISECONDS = 5000;

export class Platform {
  private readonly programs = new Map<string, string>();
  private machine: string | undefined;

  constructor(private readonly system: System) {}

  private get isWindows(): boolean {
    return this.system.name === 'win32';
  }

  /**
   * The full path to start a program by. Given a bare name, Windows looks in the current directory first, and so does
   * any system whose PATH has a relative entry. That directory holds the repository's files, which anyone may have written.
   */
  findProgram(name: string, env: NodeJS.ProcessEnv): string | undefined {
    const paths = this.isWindows ? win32 : posix;
    if (paths.basename(name) !== name) return name;
    const searchPath = this.variable(env, 'PATH') ?? (this.isWindows ? '' : '/usr/bin:/bin');
    const key = `${name}\0${searchPath}`;
    const known = this.programs.get(key);
    if (known) return known;
    const files = this.isWindows && !/\.(?:exe|com)$/i.test(name) ? [`${name}.exe`, `${name}.com`] : [name];
    const found = searchPath
      .split(paths.delimiter)
      .map((directory) => (this.isWindows ? directory.replaceAll('"', '') : directory))
      .filter((directory) => paths.isAbsolute(directory))
      .flatMap((directory) => files.map((file) => paths.join(directory, file)))
      .find((path) => this.system.isProgram(path));
    if (found) this.programs.set(key, found);
    return found;
  }

  /**
   * Options of `spawn` that keep Ctrl-C from a program. On Windows a hidden console of its own does that, whereas each
   * child of a detached program would open a window.
   */
  get shielding(): { detached: boolean; windowsHide: true } {
    return { detached: !this.isWindows, windowsHide: true };
  }

  /** Whether a program that we start could ask the user something, wherever its output goes. */
  hasTerminal(): boolean {
    return this.system.canOpen(this.isWindows ? '\\\\.\\CONIN$' : '/dev/tty');
  }

  /** For a line that git's shell will run, where a backslash is an escape. */
  shellPath(path: string): string {
    return this.isWindows ? path.replaceAll('\\', '/') : path;
  }

  /** Tells a process that is running at `now` from a later one with the same id. It has no spaces or underscores. */
  birthOf(pid: number, now: number): string {
    return this.linuxStatus(pid)?.startTicks ?? `${STARTED_BY}${Math.ceil(now)}`;
  }

  /** In doubt, it is running. */
  isRunning(pid: number, birth = UNKNOWN_BIRTH): boolean {
    if (!this.system.hasProcess(pid)) return false;
    const status = this.linuxStatus(pid);
    if (status?.state === 'Z') return false;
    if (birth.startsWith(STARTED_BY)) {
      const latestStart = Number(birth.slice(STARTED_BY.length)) + START_MARGIN_MILLISECONDS;
      return !(this.startTimeOf(pid) > latestStart);
    }
    return !status || birth === UNKNOWN_BIRTH || birth === status.startTicks;
  }

  /**
   * Stays the same when the host name changes, as a Mac's does from one network to the next. It is empty elsewhere:
   * containers share Linux's machine id, and cannot see each other's processes.
   */
  get machineId(): string {
    this.machine ??= /\b[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}\b/i.exec(this.machineRecord())?.[0] ?? '';
    return this.machine;
  }

  private machineRecord(): string {
    if (this.isWindows)
      return this.ask('reg', ['query', 'HKLM\\SOFTWARE\\Microsoft\\Cryptography', '/v', 'MachineGuid']);
    if (this.system.name !== 'darwin') return '';
    const record = this.ask('/usr/sbin/ioreg', ['-rd1', '-c', 'IOPlatformExpertDevice']);
    return /"IOPlatformUUID".*/.exec(record)?.[0] ?? '';
  }

  /** NaN where the system will not say. It starts a program, so it is asked only about a lock that is in the way. */
  private startTimeOf(pid: number): number {
    if (!this.isWindows) return Date.parse(`${this.ask('ps', ['-o', 'lstart=', '-p', String(pid)]) || 'unknown'} UTC`);
    const script = `(Get-Process -Id ${pid}).StartTime.ToUniversalTime().ToString('o')`;
    return Date.parse(this.ask('powershell', ['-NoProfile', '-NonInteractive', '-Command', script]));
  }

  private ask(name: string, args: readonly string[]): string {
    const program = this.findProgram(name, this.system.env);
    return (program && this.system.outputOf(program, args)?.trim()) ?? '';
  }

  private linuxStatus(pid: number): { state: string | undefined; startTicks: string | undefined } | undefined {
    if (this.system.name !== 'linux') return undefined;
    const text = this.system.read(`/proc/${pid}/stat`);
    // The program's name comes first, in parentheses, and may hold anything.
    const fields = text?.replace(/^.*\) /s, '').split(' ');
    return fields && { state: fields[0], startTicks: fields[19] };
  }

  /** Windows ignores the case of a variable's name, but a copy of the environment does not. */
  private variable(env: NodeJS.ProcessEnv, name: string): string | undefined {
    const spelling = this.isWindows ? Object.keys(env).find((each) => each.toUpperCase() === name) : name;
    return env[spelling ?? name];
  }
}

function unlessFailing<T>(operation: () => T): T | undefined {
  try {
    return operation();
  } catch {
    return undefined;
  }
}

export const thisSystem: System = {
  name: process.platform,
  env: process.env,
  isProgram: (path) =>
    unlessFailing(() => {
      if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return false;
      accessSync(path, constants.X_OK);
      return true;
    }) ?? false,
  canOpen: (path) =>
    unlessFailing(() => {
      closeSync(openSync(path, 'r'));
      return true;
    }) ?? false,
  read: (path) => unlessFailing(() => readFileSync(path, 'latin1')),
  outputOf(program, args) {
    const env = { ...process.env, LC_ALL: 'C', TZ: 'UTC' };
    const { status, stdout } = spawnSync(program, args, { env, encoding: 'utf8', windowsHide: true });
    return status === 0 ? stdout : undefined;
  },
  hasProcess(pid) {
    try {
      return process.kill(pid, 0);
    } catch (error) {
      return errorCode(error) === 'EPERM';
    }
  },
};

export const platform = new Platform(thisSystem);
