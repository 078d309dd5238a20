import type { DOMElement } from 'ink';
import { useContext, useLayoutEffect, useRef, type RefObject } from 'react';
import { ShellContext, useLayer } from './context.ts';
import type { MouseHandler } from './mouse.ts';

/** Gives a ref for a `Box`. Mouse events in that box go to `handler`, while its screen is the top one. */
export function useMouse(handler: MouseHandler | undefined): RefObject<DOMElement | null> {
  const shell = useContext(ShellContext);
  const { isTop } = useLayer();
  const box = useRef<DOMElement>(null);
  useLayoutEffect(() => (isTop && handler && box.current ? shell?.mouse.add(box.current, handler) : undefined));
  return box;
}
