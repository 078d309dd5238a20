#!/usr/bin/env node
/* eslint-disable @typescript-eslint/no-require-imports -- CommonJS starts sooner than an ES module. */
/** Small, and in old syntax, so that a Node which could not even parse the rest can still say what is wrong. */
import fs = require('fs');
import Module = require('module');
import vm = require('vm');

interface Program {
  main: () => Promise<void>;
}
type Wrapped = (exports: object, load: NodeJS.Require, module: object, file: string, directory: string) => void;

/** The build compiles the bundle for the Node that runs it. Any other Node compiles it here, and caches it if it can. */
function loadProgram(bundle: string): Program {
  const cache = `${bundle}.${process.version}-${process.platform}-${process.arch}`;
  if (!fs.existsSync(cache)) {
    (Module as { enableCompileCache?: () => void }).enableCompileCache?.();
    return require(bundle) as Program;
  }
  const source = Module.wrap(fs.readFileSync(bundle, 'utf8'));
  const script = new vm.Script(source, { filename: bundle, cachedData: fs.readFileSync(cache) });
  const loaded = { exports: {} };
  (script.runInThisContext() as Wrapped)(loaded.exports, require, loaded, bundle, __dirname);
  return loaded.exports as Program;
}

const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  process.stderr.write(
    `error: Node ${process.versions.node} is too old: git-replant needs Node 20.19 or later\nhint: Install a newer Node.\n`,
  );
  process.exitCode = 128;
} else void loadProgram(`${__dirname}/${process.stdout.isTTY ? 'terminal' : 'plain'}.cjs`).main();
