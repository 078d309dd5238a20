/** What the package holds besides the command: the library, the man page and the bundled libraries' licences. */
import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';

function buildModule(root, entry, outfile) {
  const options = { bundle: true, platform: 'node', format: 'esm', target: 'node20', packages: 'external' };
  return build({ ...options, absWorkingDir: root, entryPoints: [entry], outfile, logLevel: 'warning' });
}

export async function writeLibrary(root, dist) {
  await buildModule(root, 'src/library/index.ts', join(dist, 'index.js'));
  copyFileSync(join(root, 'src/library/public.d.ts'), join(dist, 'index.d.ts'));
}

export async function writeManPage(root, dist, version) {
  const generator = join(dist, 'man.js');
  await buildModule(root, 'src/cli/man.ts', generator);
  const { manPage } = await import(pathToFileURL(generator).href);
  writeFileSync(join(dist, 'git-replant.1'), manPage(version));
  rmSync(generator);
}

/** `inputs` are the files that went into a bundle. */
export function writeLicences(root, dist, inputs) {
  const folders = new Set(inputs.flatMap((path) => /^(?![^/]*:).*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  const notices = [...folders].sort().map((folder) => {
    const read = (name) => readFileSync(join(root, folder, name), 'utf8').trim();
    const { name, version, license } = JSON.parse(read('package.json'));
    const texts = readdirSync(join(root, folder)).filter((file) => /^licen[cs]e/i.test(file));
    return [`${name} ${version} (${license})`, ...texts.map(read)].join('\n\n');
  });
  writeFileSync(join(dist, 'LICENSES.txt'), `${notices.join(`\n\n${'-'.repeat(72)}\n\n`)}\n`);
}
