import { createContext, useContext } from 'react';
import { painter, type Paint } from '../src/text/colors.ts';
import { symbolsFor, type Symbols } from '../src/text/symbols.ts';

/** The colours and symbols that this terminal can show, as the user's settings have them. */
export interface Theme {
  paint: Paint;
  symbols: Symbols;
}

/** Without a provider there is no colour, and only ASCII. */
export const ThemeContext = createContext<Theme>({ paint: painter(false), symbols: symbolsFor({}, '') });

export function useTheme(): Theme {
  return useContext(ThemeContext);
}
