import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { editFile, wrapPackage } from '../../scripts/build/patch.ts';
import { newRepo } from '../support/scenes.ts';

const editing = editFile('greeting', { file: /greeter[\\/]index\.js$/, find: 'hello', replaceWith: 'patched' });
const wrapping = wrapPackage('greeting', {
  package: 'greeter',
  expects: 'hello',
  source: (real) => `import real from ${real}; export default real + ' patched';`,
});

async function bundled(patch, { library = 'greeter', source = 'export default "hello";' } = {}) {
  const repo = newRepo().write({
    'main.js': `import text from '${library}'; console.log(text);`,
    [`node_modules/${library}/index.js`]: source,
  });
  const { outputFiles } = await build({
    absWorkingDir: repo.path,
    entryPoints: ['main.js'],
    bundle: true,
    write: false,
    logLevel: 'silent',
    plugins: [patch],
  });
  return outputFiles[0].text;
}

for (const [kind, patch] of Object.entries({ 'an edit of a file': editing, 'a wrapper of a package': wrapping })) {
  test(`${kind} changes the bundle`, async () => {
    expect(await bundled(patch)).toContain('patched');
  });

  test(`${kind} fails the build when the library's text has changed`, async () => {
    await expect(bundled(patch, { source: 'export default "hi";' })).rejects.toThrow(
      /"greeting" no longer applies: .* lacks hello/,
    );
  });

  test(`${kind} fails the build when the library is no longer bundled`, async () => {
    await expect(bundled(patch, { library: 'other' })).rejects.toThrow(
      /"greeting" no longer applies: .* not in the bundle/,
    );
  });
}
