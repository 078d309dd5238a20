/** What the libraries need to run from one CommonJS file, and to cost nothing until they are used. */
import { readFileSync } from 'node:fs';
import type { Plugin } from 'esbuild';
import stringWidth from 'string-width';

/** ink imports React's developer tools, which a release never needs. */
export const withoutDevtools: Plugin = {
  name: 'without-devtools',
  setup(bundler) {
    bundler.onLoad({ filter: /ink[\\/]build[\\/]devtools\.js$/ }, () => ({ contents: '' }));
    bundler.onLoad({ filter: /ink[\\/]build[\\/]reconciler\.js$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replaceAll('isDev()', 'false'),
    }));
  },
};

/** Puts the module that `source` writes in place of a package. `source` is given the path of the real one. */
function replacing(name: string, source: (real: string) => string): Plugin {
  const namespace = `instead-of-${name.replace(/\W/g, '-')}`;
  return {
    name: namespace,
    setup(bundler) {
      bundler.onResolve({ filter: new RegExp(`^${name}$`) }, async (args) => {
        const { kind, resolveDir } = args;
        if (args.pluginData === namespace) return undefined;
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

/** Latin letters, and the arrows, lines, shapes and spinner dots that the screens draw with, where each takes one column. */
function narrowCharacters() {
  const range = (from: number, to: number) =>
    Array.from({ length: to - from }, (_, n) => String.fromCodePoint(from + n));
  const candidates = [
    ...range(0xa0, 0x180),
    ...range(0x2010, 0x2028),
    ...range(0x2190, 0x2300),
    ...range(0x2500, 0x2720),
    ...range(0x2800, 0x2900),
  ];
  return candidates.filter((character) => stringWidth(character) === 1).join('');
}

/** string-width loads Unicode's tables as it starts, which takes longer than a small replay. */
export const lazyWidths = replacing(
  'string-width',
  (real) => `export default (text, options) => {
    const plain = typeof text === 'string' && !options && text.replace(/\\x1b\\[[\\d;]*m/g, '');
    return plain !== false && /^[ -~${narrowCharacters()}]*$/.test(plain) ? plain.length : require(${real}).default(text, options);
  };`,
);

/** ink parses every row anew for each frame, and compares styles cell by cell. That was most of a key's time. */
export const quickRows = replacing(
  '@alcalzone/ansi-tokenize',
  (real) => `import * as real from ${real};
    export * from ${real};
    const [tokens, cells] = [new Map(), new WeakMap()];
    export function tokenize(row, ...limit) {
      if (limit.length) return real.tokenize(row, ...limit);
      if (tokens.size > 1000) tokens.clear();
      return tokens.get(row) ?? tokens.set(row, real.tokenize(row)).get(row);
    }
    export const styledCharsFromTokens = (row) => cells.get(row) ?? cells.set(row, real.styledCharsFromTokens(row)).get(row);
    export function styledCharsToString(row) {
      const runs = [];
      for (const { value, styles } of row) {
        const last = runs.at(-1);
        if (last?.styles.length === styles.length && styles.every(({ code }, n) => code === last.styles[n].code)) last.value += value;
        else runs.push({ value, styles });
      }
      return real.styledCharsToString(runs);
    }`,
);

/**
 * ink's layout engine loads with a top-level await, which CommonJS lacks. The import of the screens waits for it
 * instead.
 */
export const awaitedLayout: Plugin[] = [
  replacing(
    'yoga-layout',
    () => `import { loadYoga } from 'yoga-layout/load';
      let Yoga;
      export { Yoga as default };
      export const loaded = loadYoga().then((engine) => (Yoga = engine));`,
  ),
  {
    // It would read its own embedded code with fetch, which makes Node load a whole HTTP client.
    name: 'layout-without-fetch',
    setup(bundler) {
      bundler.onLoad({ filter: /yoga-wasm-base64-esm\.js$/ }, ({ path }) => ({
        contents: `let fetch;${readFileSync(path, 'utf8')}`,
      }));
    },
  },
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
