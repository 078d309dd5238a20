import { fileName } from '../../model/objects.ts';

const REGENERATORS: Record<string, string> = {
  'package-lock.json': 'npm install --package-lock-only',
  'npm-shrinkwrap.json': 'npm install --package-lock-only',
  'yarn.lock': 'yarn install',
  'pnpm-lock.yaml': 'pnpm install --lockfile-only',
  'bun.lock': 'bun install',
  'bun.lockb': 'bun install',
  'Cargo.lock': 'cargo update --workspace',
  'go.sum': 'go mod tidy',
  'Gemfile.lock': 'bundle lock',
  'poetry.lock': 'poetry lock',
  'uv.lock': 'uv lock',
  'Pipfile.lock': 'pipenv lock',
  'composer.lock': 'composer update --lock',
  'mix.lock': 'mix deps.get',
  'pubspec.lock': 'dart pub get',
  'Podfile.lock': 'pod install',
  'flake.lock': 'nix flake lock',
};

const MANIFESTS: Record<string, string> = {
  npm: 'package.json',
  yarn: 'package.json',
  pnpm: 'package.json',
  bun: 'package.json',
  cargo: 'Cargo.toml',
  go: 'go.mod',
  bundle: 'Gemfile',
  poetry: 'pyproject.toml',
  uv: 'pyproject.toml',
  pipenv: 'Pipfile',
  composer: 'composer.json',
  mix: 'mix.exs',
  dart: 'pubspec.yaml',
  pod: 'Podfile',
  nix: 'flake.nix',
};

/** The name of the file that such a command makes its lock file from. */
export function manifestOf(regenerator: string): string | undefined {
  return MANIFESTS[regenerator.split(' ', 1)[0] ?? ''];
}

/** The command that writes this file anew, if it is a package manager's lock file. */
export function regeneratorOf(path: string): string | undefined {
  const name = fileName(path);
  return Object.hasOwn(REGENERATORS, name) ? REGENERATORS[name] : undefined;
}
