/** What each colour means. `replant.color.<slot>` changes one, in the words of git's own colour settings. */
export const DEFAULT_COLORS = {
  good: 'green',
  bad: 'red',
  warn: 'yellow',
  accent: 'cyan',
  strong: 'bold',
  faint: 'dim',
  selected: 'reverse',
  changed: 'bold ul',
  syntax: 'magenta',
  string: 'blue',
} as const;

export type Slot = keyof typeof DEFAULT_COLORS;
export type Paint = (slot: Slot | readonly Slot[] | undefined, text: string) => string;

const NAMES = ['black', 'red', 'green', 'yellow', 'blue', 'magenta', 'cyan', 'white'];
const ATTRIBUTES: Record<string, number> = { bold: 1, dim: 2, italic: 3, ul: 4, blink: 5, reverse: 7, strike: 9 };

function colorCodes(word: string, base: 30 | 40): number[] {
  const named = NAMES.indexOf(word.replace(/^bright/, ''));
  if (named >= 0) return [base + named + (word.startsWith('bright') ? 60 : 0)];
  if (/^#[0-9a-f]{6}$/.test(word)) return [base + 8, 2, ...Buffer.from(word.slice(1), 'hex')];
  return /^\d+$/.test(word) && Number(word) < 256 ? [base + 8, 5, Number(word)] : [];
}

function sequence(setting: string): string {
  const words = setting.toLowerCase().split(/\s+/).filter(Boolean);
  const [front = '', back = ''] = words.filter((word) => !Object.hasOwn(ATTRIBUTES, word));
  const codes = [
    ...words.flatMap((word) => (Object.hasOwn(ATTRIBUTES, word) ? (ATTRIBUTES[word] ?? []) : [])).map((code) => [code]),
    colorCodes(front, 30),
    colorCodes(back, 40),
  ];
  return codes.map((each) => (each.length ? `\x1b[${each.join(';')}m` : '')).join('');
}

export function painter(enabled: boolean, setting: (key: string) => string | undefined = () => undefined): Paint {
  const starts = new Map(
    Object.entries(DEFAULT_COLORS).map(([slot, usual]) => [slot, sequence(setting(`replant.color.${slot}`) ?? usual)]),
  );
  return (slots, text) => {
    if (!enabled || !text) return text;
    const start = [slots ?? []]
      .flat()
      .map((slot) => starts.get(slot))
      .join('');
    return start ? `${start}${text}\x1b[0m` : text;
  };
}
