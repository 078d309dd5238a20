const DOTTED = /(?<!\d)\d+(?:\.\d+)+(?:[.-]?(?:dev|alpha|beta|rc|a|b)(?:\.?\d+)?\b)?/;
/** As in `version_info = (5, 1, 0, 'final', 0)`. */
const TUPLE = /(?<=version\w* *= *\()\d+(?:, *\d+)+[^()\n]*/;
const VERSION = new RegExp(`${TUPLE.source}|${DOTTED.source}`, 'gi');

function compare(a: string, b: string): number {
  const [left = [], right = []] = [a, b].map((version) => /^[\d., ]*\d/.exec(version)?.[0].split(/[.,]/).map(Number));
  const gaps = Array.from({ length: Math.max(left.length, right.length) }, (_, n) => (left[n] ?? 0) - (right[n] ?? 0));
  return gaps.find(Boolean) ?? 0;
}

/** Of two lines that differ in one version number and nothing else, the one with the higher. It must not be a step back. */
export function withHigherVersion(base: string, a: string, b: string): string | undefined {
  const shape = (line: string): string => line.replace(VERSION, '\0');
  if (shape(a) !== shape(b)) return undefined;
  const [old, left, right] = [base, a, b].map((line) => line.match(VERSION) ?? []);
  if (!old?.[0] || !left?.[0] || !right?.[0] || left.length > 1) return undefined;
  const order = compare(left[0], right[0]);
  const isRaised = compare(left[0], old[0]) >= 0 && compare(right[0], old[0]) >= 0;
  if (!isRaised || order === 0) return undefined;
  return order > 0 ? a : b;
}

/** The versions that a text declares, as opposed to those of its dependencies. */
export function declaredVersions(text: string): string[] {
  return text.match(/^.*(?:version|release).*/gim)?.flatMap((line) => line.match(VERSION) ?? []) ?? [];
}
