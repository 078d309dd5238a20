// The one script in JavaScript: on a fresh clone, it has to install the tools that run TypeScript.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = join(dirname(fileURLToPath(import.meta.url)), '..');

if (!existsSync(join(root, 'node_modules', 'tsx'))) {
  // During `npm install -g` or `npm pack --dry-run`, npm hands its own flags down through the environment.
  const inherited = /^npm_config_(?:global|location|prefix|omit|dry_run|install_links)$/i;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !inherited.test(name)));
  execSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error', {
    cwd: root,
    env,
    stdio: ['ignore', 2, 2],
  });
}

const { register } = await import('tsx/esm/api');
register();
const { bundle } = await import('./build/bundle.ts');
await bundle(root);
