/** Bytecode can be cached only for a CommonJS bundle, which cannot hold the top-level awaits of ink and yoga. */
import { checkedPatch, editFile, wrapPackage } from './patch.ts';

/** ink awaits React's developer tools, which a release never needs. */
export const withoutDevtools = editFile('without-devtools', {
  file: /ink[\\/]build[\\/]reconciler\.js$/,
  find: 'isDev()',
  replaceWith: 'false',
});

/** Starts to load ink's layout engine, and exports the promise instead of awaiting it. */
export const layoutWithoutAwait = wrapPackage('layout-without-await', {
  package: 'yoga-layout',
  expects: 'await loadYoga()',
  source: () => `import { loadYoga } from 'yoga-layout/load';
    let Yoga;
    export { Yoga as default };
    export const loaded = loadYoga().then((engine) => { Yoga = engine; });`,
});

/** Makes the screens wait for that promise. */
export const screensAfterLayout = checkedPatch('screens-after-layout', (bundler, applied) => {
  const namespace = 'screens-after-layout';
  bundler.onResolve({ filter: /components\/open\.tsx$/ }, ({ kind }) =>
    kind === 'dynamic-import' ? { path: 'screens', namespace } : undefined,
  );
  bundler.onLoad({ filter: /./, namespace }, () => {
    applied();
    return {
      contents: `import { loaded } from 'yoga-layout';
        import { openScreens as open } from './components/open.tsx';
        export const openScreens = (...args) => loaded.then(() => open(...args));`,
      resolveDir: bundler.initialOptions.absWorkingDir,
    };
  });
});
