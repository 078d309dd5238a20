const GLOB_TOKEN = /\\(.)|\[([!^]?)((?:\[:[a-z]+:\]|\\.|.)(?:\[:[a-z]+:\]|\\.|[^\]])*)\]|(.)/gsu;

const CLASSES: Record<string, string> = {
  alnum: 'a-zA-Z0-9',
  alpha: 'a-zA-Z',
  digit: '0-9',
  lower: 'a-z',
  upper: 'A-Z',
  xdigit: '0-9a-fA-F',
  punct: '!-/:-@\\[-`{-~',
};

function literal(character: string): string {
  return `\\u{${(character.codePointAt(0) ?? 0).toString(16)}}`;
}

function characterSet(body: string): string {
  return body.replace(/\[:([a-z]+):\]|\\(.)|([^-])/gsu, (_, name?: string, escaped?: string, plain?: string) =>
    name ? (CLASSES[name] ?? '') : literal(escaped ?? plain ?? ''),
  );
}

const compiled = new Map<string, RegExp>();

/** Matches as git matches ref names. Unlike in the path-glob libraries, `*` also crosses slashes. */
export function matchesGlob(glob: string, name: string): boolean {
  if (!/[*?[\\]/.test(glob)) return glob === name;
  const pattern = compiled.get(glob) ?? compile(glob);
  compiled.set(glob, pattern);
  return pattern.test(name);
}

function compile(glob: string): RegExp {
  const source = glob.replace(GLOB_TOKEN, (token, escaped?: string, negated?: string, set?: string) => {
    if (set !== undefined) return `[${negated ? '^' : ''}${characterSet(set)}]`;
    if (token === '*') return '.*';
    return token === '?' ? '.' : literal(escaped ?? token);
  });
  try {
    return new RegExp(`^${source}$`, 'su');
  } catch {
    return /(?!)/; // A backwards range such as [z-a] matches nothing.
  }
}
