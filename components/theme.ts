import { createContext, useContext } from 'react';
import type { Session } from '../src/app/session.ts';
import { painter, type Background, type Paint } from '../src/text/colors.ts';
import { symbolsFor, type Symbols } from '../src/text/symbols.ts';

/** The colours and symbols that this terminal can show, as the user's settings have them. */
export interface Theme {
  paint: Paint;
  hasColor: boolean;
  symbols: Symbols;
}

/** Without a provider there is no colour, and only ASCII. */
export const ThemeContext = createContext<Theme>({
  paint: painter(false),
  hasColor: false,
  symbols: symbolsFor({}, ''),
});

export function useTheme(): Theme {
  return useContext(ThemeContext);
}

/** The setting, then what the terminal has reported, then COLORFGBG, whose last number is 7 or 15 for white. */
export function themeFor(session: Session, hasColor: boolean, reported?: Background): Theme {
  const { env, platform } = process;
  const chosen = (['dark', 'light'] as const).find((each) => each === session.setting('replant.theme'));
  const background = chosen ?? reported ?? (/;(?:7|15)$/.test(env.COLORFGBG ?? '') ? 'light' : 'dark');
  const hasTrueColor = /^(?:truecolor|24bit)$/.test(env.COLORTERM ?? '');
  const paint = painter(hasColor, (key) => session.setting(key), { background, hasTrueColor });
  return { paint, hasColor, symbols: symbolsFor(env, platform) };
}
