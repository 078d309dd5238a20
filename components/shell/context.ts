import { createContext, useContext } from 'react';
import { required } from '../../src/model/errors.ts';
import type { Shell } from './shell.ts';
import type { ShellState } from './state.ts';

export interface LayerPlace {
  /** It gets the input. */
  isTop: boolean;
  isVisible: boolean;
}

export const ShellContext = createContext<Shell | undefined>(undefined);
export const ShellStateContext = createContext<ShellState | undefined>(undefined);
export const LayerContext = createContext<LayerPlace>({ isTop: true, isVisible: true });

export function useShell(): Shell {
  return required(useContext(ShellContext), 'shell');
}

export function useShellState(): ShellState {
  return required(useContext(ShellStateContext), 'shell state');
}

export function useLayer(): LayerPlace {
  return useContext(LayerContext);
}
