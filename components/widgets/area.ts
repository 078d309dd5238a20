import { createContext, useContext } from 'react';

export interface Area {
  width: number;
  height: number;
}

export const AreaContext = createContext<Area>({ width: 80, height: 24 });

/** The room that a component has. It is known before the layout, so that only the rows that fit are ever made. */
export function useArea(): Area {
  return useContext(AreaContext);
}

/** The rows or columns that one edge of a pane takes. */
export const BORDER = 1;
