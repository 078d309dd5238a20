import { bind, type Binding } from './keymap.ts';

const SHORTEST_ID = 4;

export interface CursorOptions<T> {
  /** What a search looks in. Without it, the list has no search. */
  text?: (item: T) => string;
  /** A commit id. Only its start is searched, since a short word turns up somewhere in many. */
  id?: (item: T) => string;
  /** Narrows the list to a search. Without it, a search jumps to the next match. */
  filter?: (items: readonly T[], query: string) => readonly T[];
  onMove?: () => void;
}

/** A place in a list, with its search and its scrolling. */
export class Cursor<T> {
  index = 0;
  query = '';
  isSearching = false;
  items: readonly T[];
  private top = 0;
  private page = 10;
  private searchStart = 0;

  constructor(
    private all: readonly T[],
    private readonly options: CursorOptions<T> = {},
  ) {
    this.items = all;
  }

  get item(): T | undefined {
    return this.items[this.index];
  }

  /** `keep` finds the item to stay on. */
  replace(all: readonly T[], keep?: (item: T) => boolean): void {
    this.all = all;
    this.items = this.query && this.options.filter ? this.options.filter(all, this.query) : all;
    const kept = keep ? this.items.findIndex(keep) : -1;
    this.moveTo(kept < 0 ? this.index : kept);
  }

  moveTo(index: number): void {
    this.index = Math.max(0, Math.min(index, this.items.length - 1));
    this.options.onMove?.();
  }

  /** The rows that fit, with the cursor's among them. An item may take several. */
  window<Row>(height: number, rowsOf: (item: T, index: number) => Row[]): Row[] {
    const rowsAt = (n: number): Row[] => (n < this.items.length ? rowsOf(this.items[n] as T, n) : []);
    this.page = Math.max(1, height - 1);
    this.top = Math.max(
      Math.min(this.top, this.index - 1, this.items.length - Math.ceil(height / 2)),
      this.index - height,
      0,
    );
    const groups: Row[][] = [];
    for (let n = this.top; n <= this.index + 1; n++) groups.push(rowsAt(n));
    while (this.top < this.index && groups.flat().length > height) [this.top] = [this.top + 1, groups.shift()];
    const rows = groups.flat();
    for (let n = this.index + 2; n < this.items.length && rows.length < height; n++) rows.push(...rowsAt(n));
    return rows.slice(0, height);
  }

  bindings(): Binding[] {
    const by = (rows: number) => (): void => this.moveTo(this.index + rows);
    const search = (): void => {
      [this.isSearching, this.searchStart] = [true, this.index];
      if (!this.options.filter) this.query = '';
    };
    return bind('list', {
      up: by(-1),
      down: by(1),
      'page-up': by(-this.page),
      'page-down': by(this.page),
      top: by(-Infinity),
      bottom: by(Infinity),
      ...(this.options.text || this.options.filter ? { search } : {}),
    });
  }

  /** Takes a key for the search. False for one that it has no use for. */
  type(key: string): boolean {
    const narrows = this.options.filter !== undefined;
    if (key === 'esc' && (this.isSearching || (narrows && this.query))) {
      const { item } = this;
      [this.isSearching, this.query] = [false, ''];
      this.replace(this.all, (each) => each === item);
      return true;
    }
    if (!this.isSearching) return false;
    if (key === 'enter') this.isSearching = false;
    else if (key === 'down' || key === 'up') {
      if (narrows) return false;
      this.jump(this.index + (key === 'down' ? 1 : -1), key === 'down' ? 1 : -1);
    } else if (key === 'backspace') this.search([...this.query].slice(0, -1).join(''));
    else if (key === 'ctrl-u') this.search('');
    else if (key === 'space' || [...key].length === 1) this.search(this.query + (key === 'space' ? ' ' : key));
    else return false;
    return true;
  }

  private search(query: string): void {
    this.query = query;
    if (!this.options.filter) return this.jump(this.searchStart, 1);
    this.index = 0;
    this.replace(this.all);
  }

  private jump(from: number, step: 1 | -1): void {
    const { length } = this.items;
    const wanted = this.query.toLowerCase();
    for (let tried = 0; tried < length; tried++) {
      const n = (from + step * tried + 2 * length) % length;
      const item = this.items[n] as T;
      const isId = wanted.length >= SHORTEST_ID && this.options.id?.(item).startsWith(wanted);
      if (isId || this.options.text?.(item).toLowerCase().includes(wanted)) return this.moveTo(n);
    }
  }
}
