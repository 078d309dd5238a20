export interface ListPlace {
  length: number;
  cursor: number;
  /** The first item that was in view last time. */
  top: number;
  height: number;
}

export interface ListWindow<Row> {
  top: number;
  /** Each with the index of its item. */
  rows: { row: Row; index: number }[];
}

/** The rows that fit, with the cursor's item and its neighbours among them. An item may take several. */
export function listWindow<Row>(place: ListPlace, rowsOf: (index: number) => Row[]): ListWindow<Row> {
  const { length, cursor } = place;
  const height = Math.max(place.height, 0);
  const rowsAt = (index: number): ListWindow<Row>['rows'] =>
    index < length ? rowsOf(index).map((row) => ({ row, index })) : [];
  let top = Math.max(Math.min(place.top, cursor - 1, length - Math.ceil(height / 2)), cursor - height, 0);
  let rows: ListWindow<Row>['rows'] = [];
  for (let index = top; index <= cursor + 1; index++) rows.push(...rowsAt(index));
  while (top < cursor && rows.length > height) {
    top++;
    rows = rows.filter(({ index }) => index >= top);
  }
  for (let index = cursor + 2; index < length && rows.length < height; index++) rows.push(...rowsAt(index));
  return { top, rows: rows.slice(0, height) };
}
