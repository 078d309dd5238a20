/* eslint-disable @typescript-eslint/no-require-imports -- Loaded with node --require. */
/** Numbers the command's writes or git calls, and makes the one that FAULT_AT names go wrong. */
const childProcess = require('node:child_process');
const fs = require('node:fs');

const { FAULT, FAULT_AT, FAULT_COUNT, TMPDIR } = process.env;
const { writeFileSync } = fs;
let seen = 0;
let isInside = false;
const isDue = () => ++seen === Number(FAULT_AT);
const die = () => process.kill(process.pid, 'SIGKILL');
process.on('exit', () => FAULT_COUNT && ((isInside = true), writeFileSync(FAULT_COUNT, String(seen))));

const needsSpace = ['writeFileSync', 'appendFileSync'];
for (const name of { kill: [...needsSpace, 'renameSync', 'rmSync', 'unlinkSync'], full: needsSpace }[FAULT] ?? []) {
  const real = fs[name];
  fs[name] = (path, ...rest) => {
    if (isInside) return real(path, ...rest);
    if (!String(path).startsWith(TMPDIR) && isDue()) {
      if (FAULT === 'kill') die();
      throw Object.assign(new Error('ENOSPC: no space left on device'), { code: 'ENOSPC', syscall: 'write' });
    }
    isInside = true;
    try {
      return real(path, ...rest);
    } finally {
      isInside = false;
    }
  };
}

const { spawn } = childProcess;
childProcess.spawn = (program, args, options) => {
  if (FAULT === 'git' && isDue()) return spawn('sh', ['-c', 'echo "fatal: injected" >&2; exit 128'], options);
  const child = spawn(program, args, options);
  // Only the gits that write are detached. This one lives on, as it would after a real kill.
  if (FAULT === 'kill' && options.detached && isDue()) die();
  return child;
};
