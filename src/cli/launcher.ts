#!/usr/bin/env node
/** Small, and in old syntax, so that a Node which could not even parse the rest can still say what is wrong. */
import module from 'module';

const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);

if (major < 20 || (major === 20 && minor < 19)) {
  process.stderr.write(
    `error: Node ${process.versions.node} is too old: git-replant needs Node 20.19 or later\nhint: Install a newer Node.\n`,
  );
  process.exitCode = 128;
} else {
  const { enableCompileCache } = module as { enableCompileCache?: () => void };
  if (enableCompileCache) enableCompileCache();
  void import('./main.ts').then(({ main }) => main());
}
