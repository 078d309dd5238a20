/** Syntax colours and changed words, one line at a time. */
import { diffWordsWithSpace } from 'diff';
import { diffLines, type Line } from '../../../src/present/report-lines.ts';
import type { Slot } from '../../../src/text/colors.ts';
import type { lowlight as Lowlight } from './grammars.ts';
import type { Styled } from './text.ts';

type Tree = ReturnType<(typeof Lowlight)['highlight']>;

const LONGEST_LINE = 400;
const LONGEST_COMPARED = 20_000;
const SLOTS: readonly (readonly [RegExp, Slot])[] = [
  [/comment|meta/, 'faint'],
  [/string|regexp|number|literal/, 'string'],
  [/keyword|built_in|type|section|name\b/, 'syntax'],
];

let lowlight: typeof Lowlight | undefined;

export async function loadGrammars(): Promise<void> {
  lowlight ??= (await import('./grammars.ts')).lowlight;
}

function flatten(nodes: Tree['children'], inherited?: Slot): Styled[] {
  return nodes.flatMap((node): Styled[] => {
    if (node.type !== 'element') return 'value' in node ? [[node.value, inherited]] : [];
    const classes = String(node.properties.className);
    return flatten(node.children, SLOTS.find(([pattern]) => pattern.test(classes))?.[1] ?? inherited);
  });
}

export function highlighted(text: string, path: string): Styled[] {
  const language = path.slice(Math.max(path.lastIndexOf('.'), path.lastIndexOf('/')) + 1).toLowerCase();
  if (text.length > LONGEST_LINE || !lowlight?.registered(language)) return [[text, undefined]];
  return flatten(lowlight.highlight(language, text).children);
}

function tidy(text: string): string {
  return text.replaceAll('\r\n', '\n').replaceAll('\t', '    ').replace(/\n$/, '');
}

/** For each character of `text`, whether it is part of a word that `base` lacks. */
function changedMask(base: string, text: string): boolean[] {
  const parts =
    base.length + text.length > LONGEST_COMPARED ? undefined : diffWordsWithSpace(base, text, { timeout: 50 });
  return (parts ?? []).flatMap(({ added, removed, value }) =>
    removed ? [] : Array<boolean>(value.length).fill(added),
  );
}

/** Lines are made when asked for, so that a long hunk costs no more than a short one. */
export function codeLines(code: string, path: string, base?: string): (() => Line)[] {
  const text = tidy(code);
  const mask = base === undefined ? [] : changedMask(tidy(base), text);
  let start = 0;
  return (code ? text.split('\n') : []).map((line) => {
    const from = start;
    start += line.length + 1;
    return () => {
      let at = from;
      const spans = highlighted(line, path).flatMap(([part, slot]) => {
        const runs: Styled[] = [];
        for (let [begin, n] = [0, 1]; n <= part.length; n++) {
          if (n < part.length && mask[at + n] === mask[at + begin]) continue;
          runs.push([part.slice(begin, n), mask[at + begin] ? [...[slot ?? []].flat(), 'changed'] : slot]);
          begin = n;
        }
        at += part.length;
        return runs;
      });
      // The mark in the margin says it without colour.
      return [mask.slice(from, from + line.length).includes(true) ? ['* ', 'warn'] : '  ', ...spans];
    };
  });
}

/** A patch, with its code highlighted as the file that it belongs to. */
export function patchLines(patch: string): (() => Line)[] {
  let path: string | undefined;
  return diffLines(patch).map((line) => {
    const [text = '', slot] = typeof line[0] === 'string' ? [line[0]] : (line[0] ?? []);
    if (text.startsWith('diff --git ')) path = text.replace(/"$/, '');
    const file = path;
    if (file === undefined || slot === 'strong' || !/^[-+ ]/.test(text)) return () => line;
    return () => [
      [text.charAt(0), slot],
      ...highlighted(text.slice(1), file).map(([part, own]): Styled => [part, own ?? slot]),
    ];
  });
}
