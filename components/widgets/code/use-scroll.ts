import { useRef, useState, type RefObject } from 'react';

/** How far a pane has been scrolled from where it would stand by itself. */
export interface Scroll {
  rows: number;
  /** How far it really went when last drawn, since it stops at either end. */
  reached: RefObject<number>;
  /** The lines that were in view then. */
  inView: RefObject<{ first: number; last: number }>;
  by: (rows: number) => void;
}

/** It starts from nothing again whenever `subject` changes. */
export function useScroll(subject: string): Scroll {
  const [state, setState] = useState({ subject, rows: 0 });
  const reached = useRef(0);
  const inView = useRef({ first: 0, last: 0 });
  return {
    inView,
    rows: state.subject === subject ? state.rows : 0,
    reached,
    by: (rows) => setState({ subject, rows: reached.current + rows }),
  };
}

/** One line stays in view from one page to the next. */
export function pageRows({ inView }: Scroll): number {
  return Math.max(inView.current.last - inView.current.first, 1);
}
