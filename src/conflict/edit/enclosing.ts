/** The function or class that a line lies in, found by indentation, as far as a look at the text can tell. */
const MOST_LINES_SEARCHED = 3000;
const CONTROL =
  /^\s*(?:[})\]]\s*)?(?:if|else|elif|elsif|for|foreach|while|do|switch|case|match|try|catch|except|finally|with|return|await|new)\b/;
const NAMED_AFTER_KEYWORD =
  /\b(def|function\*?|fn|func|sub|class|struct|interface|impl|trait|enum|module|namespace)\s+(?:\([^)]*\)\s*)?([\w$.]+)/;
const ASSIGNED_FUNCTION = /([\w$]+)\s*[=:]\s*(?:async\s+)?(?:function\b|\([^)]*\)[^=]*=>|[\w$]+\s*=>)/;
const CALLABLE = /^[\w\s*&:<>,[\]~$]*?([\w$~]+)\s*\([^;]*$/;
const SECTION = /^\s*(?:"([^"]+)"\s*:\s*[{[]|([\w.-]+):)\s*$/;

function nameIn(line: string): string | undefined {
  if (CONTROL.test(line)) return undefined;
  const [, keyword, declared] = NAMED_AFTER_KEYWORD.exec(line) ?? [];
  if (keyword && declared) return /^(?:def|f|sub)/.test(keyword) ? `${declared}()` : declared;
  const [, callable] = ASSIGNED_FUNCTION.exec(line) ?? CALLABLE.exec(line) ?? [];
  if (callable) return `${callable}()`;
  const [, quoted, plain] = SECTION.exec(line) ?? [];
  return quoted ?? plain;
}

function depthOf(line: string): number {
  return line.search(/\S/);
}

/** `above` is the file up to the place, and `own` the text at the place. */
export function enclosingName(above: string, own: string): string | undefined {
  let depth =
    own
      .split('\n')
      .map(depthOf)
      .find((each) => each >= 0) ?? 0;
  for (const whole of above.split('\n').slice(-MOST_LINES_SEARCHED).reverse()) {
    const line = whole.slice(0, 200);
    // These continue a declaration, or stand outside the indentation.
    if (depthOf(line) < 0 || depthOf(line) >= depth || /^\s*(?:[{)#]|\/[/*])/.test(line)) continue;
    const name = nameIn(line);
    if (name) return name;
    depth = depthOf(line);
  }
  return undefined;
}
