import type { DOMElement } from 'ink';
import type { MouseInput, Point } from './decode-input.ts';

/** Is given the event with its place counted from the box's own corner. False passes it on to the boxes around. */
export type MouseHandler = (input: MouseInput) => boolean;

function cornerOf(box: DOMElement): Point {
  const outer = box.parentNode ? cornerOf(box.parentNode) : { column: 0, row: 0 };
  const { left = 0, top = 0 } = box.yogaNode?.getComputedLayout() ?? {};
  return { column: outer.column + left, row: outer.row + top };
}

/** The boxes that want the mouse. Their places are read from the layout when an event comes. */
export class MouseRegions {
  private readonly handlers = new Map<DOMElement, MouseHandler>();

  add(box: DOMElement, handler: MouseHandler): () => void {
    this.handlers.set(box, handler);
    return () => {
      this.handlers.delete(box);
    };
  }

  /** Offers the event to the boxes under it, the smallest first. */
  deliver(input: MouseInput): boolean {
    const hits = [...this.handlers].flatMap(([box, handler]) => {
      const { width = 0, height = 0 } = box.yogaNode?.getComputedLayout() ?? {};
      const corner = cornerOf(box);
      const column = input.column - corner.column;
      const row = input.row - corner.row;
      const isInside = column >= 0 && column < width && row >= 0 && row < height;
      return isInside ? [{ handler, size: width * height, local: { ...input, column, row } }] : [];
    });
    for (const { handler, local } of hits.sort((a, b) => a.size - b.size)) {
      if (handler(local)) return true;
    }
    return false;
  }
}
