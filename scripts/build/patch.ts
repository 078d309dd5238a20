/** Ways to change a library as it is bundled. Each fails the build if the library is no longer what it expects. */
import { readFileSync } from 'node:fs';
import type { Plugin, PluginBuild } from 'esbuild';

/** `setup` calls `applied` when it has found what it is there to change. */
export function checkedPatch(name: string, setup: (bundler: PluginBuild, applied: () => void) => void): Plugin {
  return {
    name,
    setup(bundler) {
      let isApplied = false;
      setup(bundler, () => {
        isApplied = true;
      });
      bundler.onEnd(({ errors }) => {
        // Another error may have ended the build before the patch had its turn.
        if (isApplied || errors.length > 0) return undefined;
        return { errors: [{ text: `the patch "${name}" no longer applies: what it changes is not in the bundle` }] };
      });
    },
  };
}

function readExpecting(name: string, path: string, expected: string): string {
  const source = readFileSync(path, 'utf8');
  if (!source.includes(expected)) throw new Error(`the patch "${name}" no longer applies: ${path} lacks ${expected}`);
  return source;
}

interface FileEdit {
  file: RegExp;
  find: string;
  replaceWith: string;
}

export function editFile(name: string, { file, find, replaceWith }: FileEdit): Plugin {
  return checkedPatch(name, (bundler, applied) => {
    bundler.onLoad({ filter: file }, ({ path }) => {
      applied();
      return { contents: readExpecting(name, path, find).split(find).join(replaceWith) };
    });
  });
}

interface PackageWrapper {
  package: string;
  /** Text in the package's main file on which the wrapper relies. */
  expects: string;
  /** Is given the path of the main file, as a string literal. */
  source: (real: string) => string;
}

/** Whatever imports the package gets the wrapper instead. */
export function wrapPackage(name: string, wrapper: PackageWrapper): Plugin {
  return checkedPatch(name, (bundler, applied) => {
    bundler.onResolve({ filter: new RegExp(`^${wrapper.package}$`) }, async (request) => {
      if (request.pluginData === name) return undefined;
      const { kind, resolveDir } = request;
      const { path, errors } = await bundler.resolve(wrapper.package, { kind, resolveDir, pluginData: name });
      return { path, errors, namespace: name };
    });
    bundler.onLoad({ filter: /./, namespace: name }, ({ path }) => {
      applied();
      readExpecting(name, path, wrapper.expects);
      return { contents: wrapper.source(JSON.stringify(path)), resolveDir: bundler.initialOptions.absWorkingDir };
    });
  });
}
