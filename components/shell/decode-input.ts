/** Turns what a terminal sends into keys and mouse events. One read can hold many, and can end in the middle of one. */
import type { Background } from '../../src/text/colors.ts';

export interface KeyInput {
  kind: 'key';
  /** As the keymap spells it: `j`, `enter`, `ctrl-d`. */
  name: string;
}

/** Text that the terminal says was pasted. It never acts as keys. */
export interface PasteInput {
  kind: 'paste';
  /** With \n between its lines. */
  text: string;
}

/** Counted from 0, at the top left. */
export interface Point {
  column: number;
  row: number;
}

export type MouseInput = Point & ({ kind: 'click' } | { kind: 'wheel'; rows: number });
export type Input = KeyInput | PasteInput | MouseInput;

const ESCAPE = '\x1b';
/** These three match what follows an escape character. The `[[A` form is a function key of the Linux console. */
const SEQUENCE = /^(?:\[\[[A-E]|\[[0-?]*[$@-~]|O[A-DHFMP-S])/;
const UNFINISHED_SEQUENCE = /^(?:\[[0-?]*|O|\](?:11?(?:;[\w:/]*.?)?)?)?$/s;
/** The answer to a question about the background. It ends in a bell, or in an escape and a backslash. */
const BACKGROUND_REPORT = /^\]11;rgba?:(\w\w)\w*\/(\w\w)\w*\/(\w\w)[\w/]*/;
const MOUSE_PRESS = /^\[<(\d+);(\d+);(\d+)M$/;
const LONGEST_SEQUENCE = 40;
const PASTE_START = `${ESCAPE}[200~`;
const PASTE_END = `${ESCAPE}[201~`;

const BY_LETTER: Record<string, string> = { A: 'up', B: 'down', C: 'right', D: 'left', H: 'home', F: 'end', Z: 'tab' };
const BY_NUMBER: Record<number, string> = {
  1: 'home',
  3: 'delete',
  4: 'end',
  5: 'pageup',
  6: 'pagedown',
  7: 'home',
  8: 'end',
};
const CHARACTERS: Record<string, string> = {
  '\r': 'enter',
  '\n': 'enter',
  '\t': 'tab',
  ' ': 'space',
  '\x7f': 'backspace',
  '\b': 'backspace',
  [ESCAPE]: 'esc',
};
const BUTTONS = { left: 0, wheelUp: 64, wheelDown: 65 };

function keyOf(character: string): KeyInput {
  const code = character.charCodeAt(0);
  const name =
    CHARACTERS[character] ?? (code < 32 ? `ctrl-${String.fromCharCode(code + 64).toLowerCase()}` : character);
  return { kind: 'key', name };
}

function mouseOf(button: number, point: Point): MouseInput | undefined {
  if (button === BUTTONS.left) return { kind: 'click', ...point };
  if (button === BUTTONS.wheelUp) return { kind: 'wheel', rows: -1, ...point };
  if (button === BUTTONS.wheelDown) return { kind: 'wheel', rows: 1, ...point };
  return undefined;
}

/** A sequence that means nothing here is dropped whole, so that its letters do not act as keys. */
function inputOf(sequence: string): Input | undefined {
  const mouse = MOUSE_PRESS.exec(sequence);
  if (mouse) return mouseOf(Number(mouse[1]), { column: Number(mouse[2]) - 1, row: Number(mouse[3]) - 1 });
  if (sequence === 'OM') return keyOf('\r');
  if (sequence.startsWith('[[')) return undefined;
  const name = sequence.endsWith('~') ? BY_NUMBER[parseInt(sequence.slice(1))] : BY_LETTER[sequence.slice(-1)];
  if (name === undefined) return undefined;
  const movesFurther = /;[35][CDHF]$/.test(sequence);
  return { kind: 'key', name: movesFurther ? `ctrl-${name}` : name };
}

function backgroundReport(following: string): { background: Background; length: number } | undefined {
  const [report, ...channels] = BACKGROUND_REPORT.exec(following) ?? [];
  const ending = report && ['\x07', `${ESCAPE}\\`].find((each) => following.startsWith(each, report.length));
  if (!report || !ending) return undefined;
  const brightness = channels.reduce((sum, channel) => sum + parseInt(channel, 16), 0) / channels.length;
  return { background: brightness > 127 ? 'light' : 'dark', length: report.length + ending.length };
}

/** `rest` may be the start of a sequence. With `isComplete`, no more is coming, and it counts as keys. */
export function decodeInput(
  text: string,
  isComplete = false,
): { inputs: Input[]; rest: string; background?: Background } {
  const inputs: Input[] = [];
  let background: Background | undefined;
  let at = 0;
  while (at < text.length) {
    if (text.startsWith(PASTE_START, at)) {
      const end = text.indexOf(PASTE_END, at);
      // The rest of a paste is waited for however long it takes, so that none of it is read as keys.
      if (end < 0) break;
      inputs.push({ kind: 'paste', text: text.slice(at + PASTE_START.length, end).replace(/\r\n?/g, '\n') });
      at = end + PASTE_END.length;
      continue;
    }
    if (text[at] === ESCAPE) {
      const following = text.slice(at + 1, at + LONGEST_SEQUENCE);
      const report = backgroundReport(following);
      if (report) {
        background = report.background;
        at += 1 + report.length;
        continue;
      }
      const sequence = SEQUENCE.exec(following)?.[0];
      if (sequence) {
        const input = inputOf(sequence);
        if (input) inputs.push(input);
        at += 1 + sequence.length;
        continue;
      }
      if (!isComplete && UNFINISHED_SEQUENCE.test(following)) break;
    }
    const character = String.fromCodePoint(text.codePointAt(at) ?? 0);
    inputs.push(keyOf(character));
    at += character.length;
  }
  return { inputs, rest: text.slice(at), background };
}
