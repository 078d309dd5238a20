import { expect, test } from 'vitest';
import { decodeInput } from '../../../components/shell/decode-input.ts';
import { textInputReducer } from '../../../components/widgets/text-input-reducer.ts';

test.each([
  { name: 'joined keys', text: 'jj \r', keys: ['j', 'j', 'space', 'enter'] },
  { name: 'arrows in both modes', text: '\x1b[A\x1bOB\x1b[1;5C', keys: ['up', 'down', 'ctrl-right'] },
  { name: 'Escape with a key straight after', text: '\x1bg', keys: ['esc', 'g'] },
  { name: 'control keys', text: '\x03\x7f\x1b[6~', keys: ['ctrl-c', 'backspace', 'pagedown'] },
  { name: 'a character beyond 16 bits', text: '🌱', keys: ['🌱'] },
  { name: 'unknown sequences as nothing', text: '\x1b[15~\x1bOP\x1b[[A\x1b[<0;1;1mq', keys: ['q'] },
])('decodes $name', ({ text, keys }) => {
  expect(decodeInput(text)).toEqual({ inputs: keys.map((name) => ({ kind: 'key', name })), rest: '' });
});

test('half a sequence waits for its end, and a lone escape for the news that nothing follows', () => {
  expect(decodeInput('\x1b[<0;1')).toEqual({ inputs: [], rest: '\x1b[<0;1' });
  expect(decodeInput('\x1b').inputs).toEqual([]);
  expect(decodeInput('\x1b', true).inputs).toEqual([{ kind: 'key', name: 'esc' }]);
});

test.each([
  { from: 'a|c', key: 'b', to: 'ab|c' },
  { from: 'ab|c', key: 'left', to: 'a|bc' },
  { from: 'a|bc', key: 'right', to: 'ab|c' },
  { from: 'a|bc', key: 'delete', to: 'a|c' },
  { from: 'ae\u0301|', key: 'backspace', to: 'a|' },
  { from: '|a', key: 'backspace', to: '|a' },
  { from: 'one two |x', key: 'ctrl-w', to: 'one |x' },
  { from: 'one|x', key: 'ctrl-u', to: '|x' },
  { from: 'a|b', key: 'ctrl-a', to: '|ab' },
  { from: 'a|b', key: 'ctrl-e', to: 'ab|' },
])('$key turns $from into $to', ({ from, key, to }) => {
  const [before, after] = from.split('|');
  const edited = textInputReducer({ before, after }, key);
  expect(`${edited.before}|${edited.after}`).toBe(to);
});

test('a paste is one input, and its end is waited for', () => {
  const start = 'j\x1b[200~d\r';
  const pending = decodeInput(start, true);
  expect(pending.inputs).toEqual([{ kind: 'key', name: 'j' }]);
  expect(decodeInput(`${pending.rest}q\x1b[201~`)).toEqual({ inputs: [{ kind: 'paste', text: 'd\nq' }], rest: '' });
});

test.each([
  { color: 'ffff/ffff/dddd\x07', background: 'light' },
  { color: '1b1b/1e1e/2424\x1b\\', background: 'dark' },
])("the terminal's report of a $background background is no keys, wherever it is cut", ({ color, background }) => {
  const report = `\x1b]11;rgb:${color}`;
  for (let cut = 1; cut < report.length; cut++) expect(decodeInput(report.slice(0, cut)).inputs).toEqual([]);
  expect(decodeInput(`${report}j`)).toEqual({ inputs: [{ kind: 'key', name: 'j' }], rest: '', background });
});
