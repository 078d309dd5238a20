const UNICODE = {
  yes: '✓',
  no: '✗',
  same: '≡',
  unknown: '?',
  dot: '·',
  arrow: '→',
  pointer: '▸',
  more: '…',
  commit: '○',
  base: '◆',
  full: '█',
  empty: '░',
  vertical: '│',
  horizontal: '─',
  teeRight: '├',
  teeLeft: '┤',
  teeUp: '┴',
  teeDown: '┬',
  cross: '┼',
  upLeft: '╯',
  upRight: '╰',
  downLeft: '╮',
  downRight: '╭',
};

export type Symbols = Record<keyof typeof UNICODE, string> & { isAscii: boolean };

const ASCII: Symbols = {
  yes: '+',
  no: 'x',
  same: '=',
  unknown: '?',
  dot: '.',
  arrow: '->',
  pointer: '>',
  more: '~',
  commit: 'o',
  base: '#',
  full: '#',
  empty: '.',
  vertical: '|',
  horizontal: '-',
  teeRight: '+',
  teeLeft: '+',
  teeUp: '+',
  teeDown: '+',
  cross: '+',
  upLeft: "'",
  upRight: '`',
  downLeft: '.',
  downRight: ',',
  isAscii: true,
};

export function symbolsFor(env: Record<string, string | undefined>, platform: string): Symbols {
  const locale = [env.LC_ALL, env.LC_CTYPE, env.LANG].find(Boolean) ?? '';
  const isUnicode = platform === 'win32' || /utf-?8/i.test(locale);
  return isUnicode && env.TERM !== 'dumb' && env.TERM !== 'linux' ? { ...UNICODE, isAscii: false } : ASCII;
}
