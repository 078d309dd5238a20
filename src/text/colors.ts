/** What each colour means. `replant.color.<slot>` changes one, in the words of git's own colour settings. */
const COMMON_COLORS = {
  good: 'green',
  bad: 'red',
  warn: 'yellow',
  accent: 'cyan',
  strong: 'bold',
  faint: 'dim',
  selected: 'reverse',
  changed: 'bold',
} as const;

/** A background comes with its own text colour, so that it can be read even where the terminal was guessed wrong. */
const DARK_COLORS = {
  syntax: '176',
  string: '180',
  added: '252 22',
  removed: '252 52',
  'added-word': '255 28',
  'removed-word': '255 124',
  result: '252 237',
  cursor: '252 237',
} as const;

const CODE_COLORS: Record<Background | 'darkInTrueColor', Record<keyof typeof DARK_COLORS, string>> = {
  dark: DARK_COLORS,
  darkInTrueColor: {
    ...DARK_COLORS,
    added: '252 #17351f',
    removed: '252 #44191c',
    'added-word': '255 #256134',
    'removed-word': '255 #822a2f',
    result: '252 #26334a',
    cursor: '252 #2f3747',
  },
  light: {
    syntax: '90',
    string: '25',
    added: '235 194',
    removed: '235 224',
    'added-word': '232 157',
    'removed-word': '232 217',
    result: '235 189',
    cursor: '235 254',
  },
};

export type Background = 'dark' | 'light';
export type Slot = keyof typeof COMMON_COLORS | keyof typeof DARK_COLORS;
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

export function painter(
  enabled: boolean,
  setting: (key: string) => string | undefined = () => undefined,
  { background = 'dark', hasTrueColor = false }: { background?: Background; hasTrueColor?: boolean } = {},
): Paint {
  const defaults = {
    ...COMMON_COLORS,
    ...CODE_COLORS[background === 'dark' && hasTrueColor ? 'darkInTrueColor' : background],
  };
  const starts = new Map(
    Object.entries(defaults).map(([slot, usual]) => [slot, sequence(setting(`replant.color.${slot}`) ?? usual)]),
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
