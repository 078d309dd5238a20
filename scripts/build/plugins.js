/** What the libraries need to run from one CommonJS file, and to cost nothing until they are used. */
import { readFileSync } from 'node:fs';

/** ink imports React's developer tools, which a release never needs. */
export const withoutDevtools = {
  name: 'without-devtools',
  setup(bundler) {
    bundler.onLoad({ filter: /ink[\\/]build[\\/]devtools\.js$/ }, () => ({ contents: '' }));
    bundler.onLoad({ filter: /ink[\\/]build[\\/]reconciler\.js$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replaceAll('isDev()', 'false'),
    }));
  },
};

/** Puts the module that `source` writes in place of a package. `source` is given the path of the real one. */
function replacing(name, source) {
  const namespace = `instead-of-${name}`;
  return {
    name: namespace,
    setup(bundler) {
      bundler.onResolve({ filter: new RegExp(`^${name}$`) }, async ({ kind, resolveDir, pluginData }) => {
        if (pluginData === namespace) return undefined;
        const { path } = await bundler.resolve(name, { kind, resolveDir, pluginData: namespace });
        return { path, namespace };
      });
      bundler.onLoad({ filter: /./, namespace }, ({ path }) => ({
        contents: source(JSON.stringify(path)),
        resolveDir: bundler.initialOptions.absWorkingDir,
      }));
    },
  };
}

/** yargs needs its table layout only for the help. */
export const lazyTables = replacing(
  'cliui',
  (real) => `export default (...args) => require(${real}).default(...args);`,
);

/** string-width loads Unicode's tables as it starts, which takes longer than a small replay. */
export const lazyWidths = replacing(
  'string-width',
  (real) => `export default (text, options) =>
    typeof text === 'string' && /^[ -~]*$/.test(text) ? text.length : require(${real}).default(text, options);`,
);

/**
 * ink's layout engine loads with a top-level await, which CommonJS lacks. The import of the screens waits for it
 * instead.
 */
export const awaitedLayout = [
  replacing(
    'yoga-layout',
    () => `import { loadYoga } from 'yoga-layout/load';
      let Yoga;
      export { Yoga as default };
      export const loaded = loadYoga().then((engine) => (Yoga = engine));`,
  ),
  {
    name: 'screens-after-layout',
    setup(bundler) {
      const namespace = 'screens-after-layout';
      bundler.onResolve({ filter: /components\/open\.tsx$/ }, ({ kind }) =>
        kind === 'dynamic-import' ? { path: 'screens', namespace } : undefined,
      );
      bundler.onLoad({ filter: /./, namespace }, () => ({
        contents: `import { loaded } from 'yoga-layout';
          import * as screens from './components/open.tsx';
          export const openScreens = (...args) => loaded.then(() => screens.openScreens(...args));`,
        resolveDir: bundler.initialOptions.absWorkingDir,
      }));
    },
  },
];
