/** The choices for each operating system. Only Linux is real here; the others answer as their manuals say. */
import { spawn } from 'node:child_process';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Platform, thisSystem } from '../../src/git/platform.ts';
import { isHeld } from '../../src/transaction/lock.ts';
import { hasProgram } from '../support/repo.ts';
import { stack } from '../support/scenes.ts';

const UUID = '0a1b2c3d-0000-4000-8000-123456789abc';
const NOON = Date.parse('2026-03-02T12:00:00Z');
const HOUR = 3_600_000;

/** A system that has these programs, each with its output, and on which every process id is in use. */
function systemWith(name, programs, env = {}) {
  return new Platform({
    name,
    env,
    isProgram: (path) => path in programs,
    outputOf: (path) => programs[path],
    canOpen: (path) => path === (name === 'win32' ? '\\\\.\\CONIN$' : '/dev/tty'),
    read: () => undefined,
    hasProcess: () => true,
  });
}

const mac = systemWith('darwin', {
  '/bin/ps': 'Mon Mar  2 12:00:00 2026\n',
  '/usr/sbin/ioreg': `  "IOPlatformSerialNumber" = "X"\n  "IOPlatformUUID" = "${UUID}"\n`,
});
const windows = systemWith(
  'win32',
  {
    'C:\\Windows\\powershell.exe': '2026-03-02T12:00:00.1234567Z\r\n',
    'C:\\Windows\\reg.exe': `\r\n    MachineGuid    REG_SZ    ${UUID}\r\n`,
  },
  { Path: 'C:\\Windows' },
);
const linux = systemWith('linux', {});

describe('a program', () => {
  test('is found on the PATH alone on Windows', () => {
    const system = systemWith('win32', { 'git.exe': '', 'tools\\git.exe': '', 'C:\\Program Files\\Git\\git.exe': '' });
    expect(system.findProgram('git', { Path: ';.;tools;"C:\\Program Files\\Git"' })).toBe(
      'C:\\Program Files\\Git\\git.exe',
    );
    expect(system.findProgram('git', { Path: '.' })).toBeUndefined();
    expect(system.findProgram('D:/gpg/gpg.exe', {})).toBe('D:/gpg/gpg.exe');
  });

  test.each(['linux', 'darwin'])('is found on the PATH alone on %s', (name) => {
    const system = systemWith(name, { git: '', 'bin/git': '', '/usr/bin/git': '' });
    expect(system.findProgram('git', { PATH: ':.:bin:/usr/bin' })).toBe('/usr/bin/git');
  });

  test('that is checked into the repository does not stand in for git', () => {
    const repo = stack();
    repo.script('git', 'touch ../started; exit 1');
    repo.replant('--onto', 'main', { env: { PATH: `.:${repo.env.PATH}` } });
    expect(repo.has('../started')).toBe(false);
  });
});

describe.each([
  { name: 'Linux', system: linux, detached: true, shellPath: 'a\\b', machineId: '' },
  { name: 'macOS', system: mac, detached: true, shellPath: 'a\\b', machineId: UUID },
  { name: 'Windows', system: windows, detached: false, shellPath: 'a/b', machineId: UUID },
])('$name', ({ system, detached, shellPath, machineId }) => {
  test('shields a program without opening a window', () => {
    expect(system.shielding).toEqual({ detached, windowsHide: true });
  });
  test('spells a path for the shell', () => expect(system.shellPath('a\\b')).toBe(shellPath));
  test('finds the terminal', () => expect(system.hasTerminal()).toBe(true));
  test('names the machine', () => expect(system.machineId).toBe(machineId));
});

describe.each([
  { name: 'macOS', system: mac },
  { name: 'Windows', system: windows },
])('a lock on $name, where process 7 started at noon,', ({ system }) => {
  const lock = (madeAt, more) => ({ pid: 7, birth: system.birthOf(7, madeAt), host: 'home', machineId: UUID, ...more });

  test('is held if it was made since', () => expect(isHeld(lock(NOON + HOUR), 'home', system)).toBe(true));
  test('is dead if it was made before', () => expect(isHeld(lock(NOON - HOUR), 'home', system)).toBe(false));
  test('is dead under a new host name too', () => expect(isHeld(lock(NOON - HOUR), 'office', system)).toBe(false));
  test('is held if another machine of the same name made it', () => {
    expect(isHeld(lock(NOON - HOUR, { machineId: 'another' }), 'home', system)).toBe(true);
  });
  test('is held if another host made it and left no id', () => {
    expect(isHeld(lock(NOON - HOUR, { machineId: '' }), 'office', system)).toBe(true);
  });
});

test('a process whose start cannot be learned counts as running', () => {
  const system = systemWith('darwin', {});
  expect(system.isRunning(7, system.birthOf(7, NOON))).toBe(true);
});

test.skipIf(!hasProgram('ps'))('the real ps tells a process from an earlier one with its id', () => {
  const child = spawn('sleep', ['60']);
  onTestFinished(() => child.kill());
  const withoutProc = new Platform({ ...thisSystem, name: 'darwin' });
  expect(withoutProc.isRunning(child.pid, withoutProc.birthOf(child.pid, Date.now() + HOUR))).toBe(true);
  expect(withoutProc.isRunning(child.pid, withoutProc.birthOf(child.pid, 0))).toBe(false);
});
