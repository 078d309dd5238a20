/** What the package holds besides the command: the library, the man page and the bundled libraries' licences. */
import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';

function buildModule(root: string, entry: string, outfile: string) {
  const options = { bundle: true, platform: 'node', format: 'esm', target: 'node20', packages: 'external' } as const;
  return build({ ...options, absWorkingDir: root, entryPoints: [entry], outfile, logLevel: 'warning' });
}

export async function writeLibrary(root: string, dist: string): Promise<void> {
  await buildModule(root, 'src/library/index.ts', join(dist, 'index.js'));
  copyFileSync(join(root, 'src/library/public.d.ts'), join(dist, 'index.d.ts'));
}

export async function writeManPage(root: string, dist: string, version: string): Promise<void> {
  const generator = join(dist, 'man.js');
  await buildModule(root, 'src/cli/man.ts', generator);
  const { manPage } = (await import(pathToFileURL(generator).href)) as typeof import('../../src/cli/man.ts');
  writeFileSync(join(dist, 'git-replant.1'), manPage(version));
  rmSync(generator);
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
