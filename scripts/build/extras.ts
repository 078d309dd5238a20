/** What the package holds besides the command: the library, the man page and the bundled libraries' licences. */
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { manPage } from '../../src/cli/man.ts';
import { forgeLibrariesApart } from './forge-libraries.ts';

/** Gives the files that went into the bundle. */
export async function writeLibrary(root: string, dist: string): Promise<string[]> {
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: ['src/library/index.ts'],
    outfile: join(dist, 'index.js'),
    bundle: true,
    platform: 'node',
    format: 'esm',
    target: 'node20',
    // Some bundled packages are CommonJS, and an ES module has no require to give them.
    banner: {
      js: "import { createRequire as __createRequire } from 'node:module'; const require = __createRequire(import.meta.url);",
    },
    plugins: [forgeLibrariesApart],
    metafile: true,
    logLevel: 'warning',
  });
  copyFileSync(join(root, 'src/library/public.d.ts'), join(dist, 'index.d.ts'));
  return Object.keys(metafile.inputs);
}

export function writeManPage(dist: string, version: string): void {
  writeFileSync(join(dist, 'git-replant.1'), manPage(version));
}

/** `inputs` are the files that went into a bundle. */
export function writeLicences(root: string, dist: string, inputs: string[]): void {
  const folders = new Set(inputs.flatMap((path) => /^(?![^/]*:).*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  const notices = [...folders].sort().map((folder) => {
    const read = (name: string) => readFileSync(join(root, folder, name), 'utf8').trim();
    const { name, version, license } = JSON.parse(read('package.json')) as {
      name: string;
      version: string;
      license: string;
    };
    const texts = readdirSync(join(root, folder)).filter((file) => /^licen[cs]e/i.test(file));
    return [`${name} ${version} (${license})`, ...texts.map(read)].join('\n\n');
  });
  writeFileSync(join(dist, 'LICENSES.txt'), `${notices.join(`\n\n${'-'.repeat(72)}\n\n`)}\n`);
}
