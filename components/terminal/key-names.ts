import type { Key } from 'ink';

const SPECIAL: readonly (readonly [keyof Key, string])[] = [
  ['upArrow', 'up'],
  ['downArrow', 'down'],
  ['leftArrow', 'left'],
  ['rightArrow', 'right'],
  ['pageUp', 'pageup'],
  ['pageDown', 'pagedown'],
  ['home', 'home'],
  ['end', 'end'],
  ['return', 'enter'],
  ['escape', 'esc'],
  ['tab', 'tab'],
  ['backspace', 'backspace'],
  // Most terminals send what ink calls delete for the backspace key.
  ['delete', 'backspace'],
];

const CHARACTERS: Record<string, string> = {
  '\r': 'enter',
  '\n': 'enter',
  '\t': 'tab',
  ' ': 'space',
  '\x7f': 'backspace',
  '\b': 'backspace',
};

function nameOf(character: string): string {
  const code = character.charCodeAt(0);
  return CHARACTERS[character] ?? (code < 27 ? `ctrl-${String.fromCharCode(code + 96)}` : character);
}

/** Fast keys arrive joined, so one event can be several. */
export function keyNames(input: string, key: Key): string[] {
  const special = SPECIAL.find(([flag]) => key[flag])?.[1];
  if (special) return [special];
  if (key.ctrl) return [`ctrl-${input}`];
  // Escape and a key that follows at once look like that key with Alt.
  return [...(key.meta ? ['esc'] : []), ...[...input].map(nameOf)];
}
