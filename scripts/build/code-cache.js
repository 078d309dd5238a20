import { readFileSync, writeFileSync } from 'node:fs';
import Module from 'node:module';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';

/** Compiles every function of the bundle now, for the launcher to load as bytecode. */
export function writeCodeCache(bundle) {
  setFlagsFromString('--no-lazy');
  const script = new Script(Module.wrap(readFileSync(bundle, 'utf8')), { filename: bundle });
  // V8 accepts a cache only under the flags that were set when it was written.
  setFlagsFromString('--lazy');
  writeFileSync(`${bundle}.${process.version}-${process.platform}-${process.arch}`, script.createCachedData());
}
