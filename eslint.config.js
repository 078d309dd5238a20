import js from '@eslint/js';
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
  'conflict',
  'transaction',
  'oplog',
  'stop',
  'resolve',
  'job',
  'sparse',
  'remote',
  'demo',
  'app',
  'present',
  'library',
  'cli',
];
const SCREENS_MAY_IMPORT = ['text', 'model', 'app', 'present'];

const folders = (names, message) => ({ regex: `(^|/)(src|\\.\\.)/(${names.join('|')})/`, message });
const processes = { regex: '^(node:child_process|simple-git)$', message: 'Only src/git starts programs.' };
const check = folders(['check'], 'The detection and the check of its claims share no logic.');
const terminal = {
  regex: '^(ink|react|yargs|node:readline.*)$|/components/',
  message: 'The engine does no terminal I/O.',
};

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
    files: ['src/**/*.ts', 'components/**/*.{ts,tsx}'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-non-null-assertion': 'error',
    },
  },
  ...layerRules,
  {
    files: ['src/cli/**'],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            folders(
              LAYERS.filter((layer) => ![...SCREENS_MAY_IMPORT, 'cli'].includes(layer)),
              'The command line goes through src/app.',
            ),
            processes,
          ],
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
            folders(
              LAYERS.filter((layer) => !SCREENS_MAY_IMPORT.includes(layer)),
              'The screens run no git.',
            ),
            processes,
          ],
        },
      ],
    },
  },
);
