import { chmodSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { build, type BuildOptions } from 'esbuild';
import { layoutWithoutAwait, screensAfterLayout, withoutDevtools } from './commonjs-patches.ts';
import { writeLibrary, writeLicences, writeManPage } from './extras.ts';
import { forgeLibrariesApart, writeForgeLibraries } from './forge-libraries.ts';
import {
  layoutWithoutFetch,
  lazySlices,
  lazyWidths,
  plainGraphemes,
  quickRows,
  yargsWithoutVersion,
} from './speed-patches.ts';

export async function bundle(root: string): Promise<void> {
  const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')) as { version: string };
  const dist = join(root, 'dist');
  rmSync(dist, { recursive: true, force: true });
  const common: BuildOptions = { absWorkingDir: root, bundle: true, platform: 'node', logLevel: 'warning' };
  await build({
    ...common,
    entryPoints: ['src/cli/launcher.cts'],
    outfile: join(dist, 'git-replant.cjs'),
    target: 'node10',
  });
  chmodSync(join(dist, 'git-replant.cjs'), 0o755);
  const program: BuildOptions = {
    ...common,
    entryPoints: ['src/cli/main.ts'],
    target: 'node20',
    // An import() in a script that the launcher compiles has no loader.
    supported: { 'dynamic-import': false },
    minify: !process.env.PROFILE,
    define: { 'process.env.NODE_ENV': '"production"', 'import.meta.url': '__url', VERSION: JSON.stringify(version) },
    banner: { js: `"use strict";const __url=require('node:url').pathToFileURL(__filename).href;` },
  };
  // With no terminal the screens cannot open, and a script need not pay for reading them.
  const variants: Record<string, BuildOptions> = {
    'plain.cjs': { external: ['*/components/open.tsx'], plugins: [lazyWidths] },
    'terminal.cjs': {
      plugins: [
        withoutDevtools,
        layoutWithoutAwait,
        screensAfterLayout,
        layoutWithoutFetch,
        lazyWidths,
        lazySlices,
        plainGraphemes,
        quickRows,
      ],
    },
  };
  const inputs: string[] = [];
  for (const [name, options] of Object.entries(variants)) {
    const plugins = [...(options.plugins ?? []), forgeLibrariesApart, yargsWithoutVersion];
    const { metafile } = await build({ ...program, ...options, plugins, outfile: join(dist, name), metafile: true });
    inputs.push(...Object.keys(metafile.inputs));
  }
  inputs.push(...(await writeLibrary(root, dist)), ...(await writeForgeLibraries(root, dist)));
  writeLicences(root, dist, inputs);
  writeManPage(dist, version);
}
