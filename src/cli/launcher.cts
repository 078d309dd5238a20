#!/usr/bin/env node
/* eslint-disable @typescript-eslint/no-require-imports -- CommonJS starts sooner than an ES module. */
/** Small, and in old syntax, so that a Node which could not even parse the rest can still say what is wrong. */
import cache = require('./bytecode-cache.ts');

interface Program {
  main: (pagerInput: number | undefined) => Promise<void>;
}
type Wrapped = (exports: object, load: NodeJS.Require, module: object, file: string, directory: string) => void;

async function start(): Promise<void> {
  const pagerInput = process.env.GIT_PAGER_IN_USE
    ? (require('./git-pager.ts') as typeof import('./git-pager.ts')).takeTerminalFromPager()
    : undefined;
  const bundle = `${__dirname}/${process.stdout.isTTY ? 'terminal' : 'plain'}.cjs`;
  const { script, keep } = cache.compileBundle(bundle, cache.useOf(process.argv.slice(2)));
  const loaded = { exports: {} };
  (script.runInThisContext() as Wrapped)(loaded.exports, require, loaded, bundle, __dirname);
  await (loaded.exports as Program).main(pagerInput);
  // A command that was refused has run too little of its code.
  if (Number(process.exitCode ?? 0) <= 1) await keep();
}

const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  process.stderr.write(
    `error: Node ${process.versions.node} is too old: git-replant needs Node 20.19 or later\nhint: Install a newer Node.\n`,
  );
  process.exitCode = 128;
} else void start();
