import js from '@eslint/js';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import hooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** Each folder of src/ may import only those before it. */
const LAYERS = [
  'text',
  'model',
  'git',
  'merge',
  'workspace',
  'storage',
  'check',
  'stack',
  'plan',
  'replay',
  'worktree',
  'absorb',
  'conflict',
  'transaction',
  'oplog',
  'stop',
  'resolve',
  'job',
  'sparse',
  'remote',
  'forge',
  'demo',
  'app',
  'present',
  'library',
  'cli',
];

const folders = (names, message) => ({ regex: `(^|/)(src|\\.\\.)/(${names.join('|')})/`, message });
/** The command line and the screens see the engine through app/. They may also use the pure models of the two editors. */
const engine = (parent, message) => {
  const hidden = LAYERS.filter((layer) => !['text', 'model', 'app', 'present', 'cli'].includes(layer));
  return { regex: `(^|/)${parent}/(?!(plan|conflict)/edit/)(${hidden.join('|')})/`, message };
};
const processes = { regex: '^(node:child_process|simple-git)$', message: 'Only src/git starts programs.' };
const check = folders(['check'], 'The detection and the check of its claims share no logic.');
const terminal = {
  regex: '^(ink|react|yargs|node:readline.*)$|/components/',
  message: 'The engine does no terminal I/O.',
};

const onlyImports = (regex, message) => ({ 'no-restricted-imports': ['error', { patterns: [{ regex, message }] }] });

const gitCalls = [
  'CallExpression[callee.property.name=/^(run|attempt|ask|text|lines|start|spawn)$/][arguments.0.type="ArrayExpression"]',
  'CallExpression[callee.property.name=/^(run|attempt|ask|text|lines|start|spawn)$/][callee.object.name="git"]',
  'CallExpression[callee.property.name=/^(run|attempt|ask|text|lines|start|spawn)$/][callee.object.property.name="git"]',
  'CallExpression[callee.name="runProgram"][arguments.1.value="git"]',
  'ImportDeclaration[source.value=/git.(porcelain|batch).ts$/]',
].map((selector) => ({ selector, message: 'Only src/git runs git. Add a function there.' }));

const layerRules = LAYERS.slice(0, -1).map((layer, n) => ({
  files: [`src/${layer}/**`],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          folders(LAYERS.slice(n + 1), `src/${layer} may import only the layers beneath it.`),
          terminal,
          ...(['stack', 'plan'].includes(layer) ? [check] : []),
          ...(layer === 'git' ? [] : [processes]),
        ],
      },
    ],
    'no-console': 'error',
    'no-restricted-properties': [
      'error',
      ...['stdin', 'stdout', 'stderr'].map((property) => ({ object: 'process', property })),
    ],
  },
}));

export default typescript.config(
  { ignores: ['dist/'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**/*.ts', 'components/**/*.{ts,tsx}', 'scripts/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-non-null-assertion': 'error',
    },
  },
  ...layerRules,
  {
    files: ['src/**/*.ts', 'components/**/*.{ts,tsx}'],
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts', '.tsx'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts', '.tsx'] },
      'import-x/resolver-next': [createNodeResolver()],
    },
    rules: { 'import-x/no-cycle': ['error', { ignoreExternal: true }] },
  },
  {
    files: ['src/storage/schemas/**'],
    rules: onlyImports('^(?!valibot$|\\./)', 'A frozen schema must not follow the live types.'),
  },
  {
    files: ['src/{plan,conflict}/edit/**'],
    rules: onlyImports('^(?!diff$|\\./|\\.\\./\\.\\./(model|text)/)', 'The screens use this model, so it does no I/O.'),
  },
  {
    files: ['src/**', 'components/**'],
    ignores: ['src/git/**'],
    rules: { 'no-restricted-syntax': ['error', ...gitCalls] },
  },
  {
    files: ['src/cli/**'],
    // It runs in the launcher, before the engine is loaded.
    ignores: ['src/cli/git-pager.ts'],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [engine('\\.\\.', 'The command line goes through src/app.'), processes],
        },
      ],
    },
  },
  {
    files: ['components/**'],
    plugins: { 'react-hooks': hooks },
    rules: {
      'react-hooks/rules-of-hooks': 'error',
      'react-hooks/exhaustive-deps': 'error',
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            engine('src', 'The screens run no git.'),
            folders(['cli'], 'The command line opens the screens, and not the other way round.'),
            processes,
          ],
        },
      ],
    },
  },
);
