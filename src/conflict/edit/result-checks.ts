/** Quick checks on a resolved file. All text has one character for each byte. */
import { withoutBom } from '../../text/lines.ts';

/** What is wrong with the text, if anything. */
type Check = (text: string) => string | undefined;

const JSON_FILE = /(?:\.(?:json|jsonc|webmanifest|ipynb)|(?:^|\/)(?:composer|Pipfile|flake)\.lock|\.\w+rc)$/i;
const PROSE_FILE =
  /\.(?:md|markdown|rst|txt|adoc)$|(?:^|\/)(?:readme|changes|changelog|news|history|authors|license)$/i;
const HASH_COMMENT_FILE = /\.(?:pyi?|rb|sh|bash|zsh|pl|pm|r|exs?|ya?ml|toml|cfg|ini|cmake|nix|tf)$/i;

const STRING = String.raw`"[^"\\\n]*(?:\\.[^"\\\n]*)*"`;
const QUOTED = String.raw`${STRING}|'[^'\\\n]*(?:\\.[^'\\\n]*)*'`;
/** Each finds brackets, and passes over the strings and comments that may hold some. */
const SLASH_COMMENT_TOKENS = new RegExp(String.raw`\\.|\/\/.*|\/\*[^]*?(?:\*\/|$)|${QUOTED}|[()[\]{}]`, 'g');
const HASH_COMMENT_TOKENS = new RegExp(
  String.raw`\\.|(?<!\S)#.*|"""[^]*?(?:"""|$)|'''[^]*?(?:'''|$)|${QUOTED}|[()[\]{}]`,
  'g',
);
const JSON_TOKENS = new RegExp(String.raw`(${STRING})(\s*:)?|[{}]`, 'g');
const CLOSERS: Record<string, string | undefined> = { '(': ')', '[': ']', '{': '}' };

function parsesAsJson(text: string): boolean {
  try {
    JSON.parse(withoutBom(text));
    return true;
  } catch {
    return false;
  }
}

function hasKeyTwice(json: string): boolean {
  const objects: Set<string>[] = [];
  for (const [token, key, colon] of json.matchAll(JSON_TOKENS)) {
    if (token === '{') objects.push(new Set());
    if (token === '}') objects.pop();
    if (!key || !colon) continue;
    if (objects.at(-1)?.has(key)) return true;
    objects.at(-1)?.add(key);
  }
  return false;
}

function isBalanced(text: string, tokens: RegExp): boolean {
  const awaited: string[] = [];
  for (const token of text.match(tokens) ?? []) {
    if (token.length > 1) continue;
    const closer = CLOSERS[token];
    if (closer) awaited.push(closer);
    else if (awaited.pop() !== token) return false;
  }
  return awaited.length === 0;
}

function checksFor(path: string): Check[] {
  if (PROSE_FILE.test(path)) return [];
  const tokens = HASH_COMMENT_FILE.test(path) ? HASH_COMMENT_TOKENS : SLASH_COMMENT_TOKENS;
  const brackets: Check = (text) => (isBalanced(text, tokens) ? undefined : 'its brackets no longer balance');
  if (!JSON_FILE.test(path)) return [brackets];
  return [
    (text) => (parsesAsJson(text) ? undefined : 'it no longer parses as JSON'),
    (text) => (hasKeyTwice(text) ? 'one of its objects now has a key twice' : undefined),
    brackets,
  ];
}

/** A check counts only where both sides' whole files pass it, so syntax that it misreads draws no false alarm. */
export function problemsOf(path: string, result: string, sides: { onto: string; commit: string }): string[] {
  return checksFor(path).flatMap((check) => {
    const problem = check(result);
    return problem && !check(sides.onto) && !check(sides.commit) ? problem : [];
  });
}
