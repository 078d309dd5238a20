import { createContext, useContext } from 'react';
import { required } from '../../src/model/errors.ts';
import type { Ui } from '../ui.ts';

export const UiContext = createContext<Ui | undefined>(undefined);

export function useUi(): Ui {
  return required(useContext(UiContext), 'UI');
}
