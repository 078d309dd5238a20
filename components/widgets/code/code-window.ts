/** Which rows of a long text are in view. Lines are wrapped only once they come near it. */
export interface WindowRequest {
  lineCount: number;
  /** The row that is placed. */
  anchor: { line: number; row: number };
  /** Where it goes, counted from the top. It may be out of view on either side. */
  at: number;
  height: number;
}

export interface CodeWindow<Row> {
  rows: { row: Row; line: number }[];
  /** Where the anchor went, given that no room is wasted before the first line or after the last. */
  at: number;
  hasMoreAbove: boolean;
  hasMoreBelow: boolean;
}

export function codeWindow<Row>(request: WindowRequest, rowsOf: (line: number) => Row[]): CodeWindow<Row> {
  const { lineCount, anchor, height } = request;
  const rowsAt = (line: number): CodeWindow<Row>['rows'] => rowsOf(line).map((row) => ({ row, line }));
  const own = anchor.line < lineCount ? rowsAt(anchor.line) : [];
  let below = own.slice(anchor.row);
  for (let line = anchor.line + 1; line < lineCount && below.length <= Math.max(height - request.at, 0); line++)
    below = below.concat(rowsAt(line));
  const wanted = Math.max(request.at, height - below.length);
  let above = own.slice(0, anchor.row);
  for (let line = Math.min(anchor.line, lineCount) - 1; line >= 0 && above.length <= wanted; line--)
    above = rowsAt(line).concat(above);
  const at = Math.min(wanted, above.length);
  if (at < request.at) return codeWindow({ ...request, at }, rowsOf);
  const all = above.concat(below);
  const top = above.length - at;
  return { rows: all.slice(top, top + height), at, hasMoreAbove: top > 0, hasMoreBelow: all.length > top + height };
}
