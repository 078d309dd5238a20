/**
 * The HTTP libraries are a bundle of their own, which is read only when a forge is asked. The clients stay in the main
 * bundles, because a second copy of the error classes would defeat `instanceof`.
 */
import { join } from 'node:path';
import { build, type Plugin } from 'esbuild';

const BUNDLE = 'forge-libraries.cjs';

export const forgeLibrariesApart: Plugin = {
  name: 'forge-libraries-apart',
  setup(bundler) {
    // A CommonJS stub, because an import of the bundle would be hoisted to the top of the library.
    bundler.onResolve({ filter: /^\.\.\/libraries\.ts$/ }, () => ({ path: 'stub', namespace: 'forge-libraries' }));
    bundler.onLoad({ filter: /^stub$/, namespace: 'forge-libraries' }, () => ({
      contents: `module.exports = require('./${BUNDLE}');`,
    }));
    bundler.onResolve({ filter: /forge-libraries\.cjs$/ }, ({ path }) => ({ path, external: true }));
  },
};

/** Gives the files that went into the bundle. */
export async function writeForgeLibraries(root: string, dist: string): Promise<string[]> {
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: ['src/forge/libraries.ts'],
    outfile: join(dist, BUNDLE),
    bundle: true,
    platform: 'node',
    target: 'node20',
    minify: true,
    keepNames: true,
    metafile: true,
    logLevel: 'warning',
  });
  return Object.keys(metafile.inputs);
}
