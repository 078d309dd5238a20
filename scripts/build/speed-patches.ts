/** Patches that only save time. docs/architecture.md says how much: drop one that no longer pays. */
import stringWidth from 'string-width';
import { editFile, wrapPackage } from './patch.ts';

/** Latin letters, and the arrows, lines, shapes and spinner dots that the screens draw with, where each takes one column. */
function narrowCharacters(): string {
  const range = (from: number, to: number) =>
    Array.from({ length: to - from }, (_, n) => String.fromCodePoint(from + n));
  const candidates = [
    ...range(0xa0, 0x180),
    ...range(0x2010, 0x2028),
    ...range(0x2190, 0x2300),
    ...range(0x2500, 0x2720),
    ...range(0x2800, 0x2900),
  ];
  return candidates.filter((character) => stringWidth(character) === 1).join('');
}

/** string-width loads Unicode's tables as it starts, and most text can be measured without them. */
export const lazyWidths = wrapPackage('lazy-widths', {
  package: 'string-width',
  expects: 'export default function stringWidth',
  source: (real) => `export default (text, options) => {
    if (typeof text === 'string' && !options) {
      const plain = text.replace(/\\x1b\\[[\\d;]*m/g, '');
      if (/^[ -~${narrowCharacters()}]*$/.test(plain)) return plain.length;
    }
    return require(${real}).default(text, options);
  };`,
});

/** Making a segmenter loads Unicode's rules, and using one is slow. In plain text, each character is a grapheme. */
export const plainGraphemes = editFile('plain-graphemes', {
  file: /ansi-tokenize[\\/]build[\\/]tokenize\.js$/,
  find: 'new Intl.Segmenter(undefined, { granularity: "grapheme" })',
  replaceWith: `{
    segment(text) {
      if (/^[\\x1b -~${narrowCharacters()}]*$/.test(text)) return text.split('').map((segment, index) => ({ segment, index }));
      this.real ??= new Intl.Segmenter(undefined, { granularity: 'grapheme' });
      return this.real.segment(text);
    },
  }`,
});

/** slice-ansi makes a segmenter as it loads. ink needs it only to cut text, which the screens have done already. */
export const lazySlices = wrapPackage('lazy-slices', {
  package: 'slice-ansi',
  expects: 'export default function sliceAnsi',
  source: (real) => `export default (...args) => require(${real}).default(...args);`,
});

/** ink parses every row anew for each frame, and compares styles cell by cell. This remembers rows, and joins cells. */
export const quickRows = wrapPackage('quick-rows', {
  package: '@alcalzone/ansi-tokenize',
  expects: 'styledChars',
  source: (real) => `import {
      tokenize as realTokenize,
      styledCharsFromTokens as realFromTokens,
      styledCharsToString as realToString,
    } from ${real};
    export * from ${real};
    const tokens = new Map();
    const cells = new WeakMap();
    export function tokenize(row, ...limit) {
      if (limit.length) return realTokenize(row, ...limit);
      if (tokens.size > 1000) tokens.clear();
      if (!tokens.has(row)) tokens.set(row, realTokenize(row));
      return tokens.get(row);
    }
    export function styledCharsFromTokens(row) {
      if (!cells.has(row)) cells.set(row, realFromTokens(row));
      return cells.get(row);
    }
    export function styledCharsToString(row) {
      const runs = [];
      for (const { value, styles } of row) {
        const last = runs.at(-1);
        if (last?.styles.length === styles.length && styles.every(({ code }, n) => code === last.styles[n].code)) last.value += value;
        else runs.push({ value, styles });
      }
      return realToString(runs);
    }`,
});

/** yoga would read its own embedded code with fetch, which makes Node load a whole HTTP client. */
export const layoutWithoutFetch = editFile('layout-without-fetch', {
  file: /yoga-wasm-base64-esm\.js$/,
  find: 'typeof fetch',
  replaceWith: '"undefined"',
});

/** yargs would search the directories above for a package.json, for a --version that it is then told not to offer. */
export const yargsWithoutVersion = editFile('yargs-without-version', {
  file: /yargs-factory\.js$/,
  find: 'yargs.version();',
  replaceWith: '',
});
