import { ReplantError } from '../model/errors.ts';
import { addTo } from '../model/lists.ts';
import { records } from '../text/bytes.ts';
import { listLocalSettings, listSettings, type Setting } from './config-list.ts';
import { gitFailure, type Git } from './process.ts';

const NO_SUCH_SETTING = 5;

/** Section and variable names ignore case; the subsection between them does not. */
function canonical(key: string): string {
  const [firstDot, lastDot] = [key.indexOf('.'), key.lastIndexOf('.')];
  if (firstDot === lastDot) return key.toLowerCase();
  return key.slice(0, firstDot).toLowerCase() + key.slice(firstDot, lastDot) + key.slice(lastDot).toLowerCase();
}

/** A snapshot of the user's git settings. */
export class Config {
  private readonly expandedPaths = new Map<string, string>();
  /** Each branch has settings and asks for them, so no question about one may read them all. */
  private readonly values = new Map<string, string[]>();
  /** By `section.subsection`. */
  private readonly keys = new Map<string, string[]>();
  /** By `section.variable`. */
  private readonly subsectionNames = new Map<string, string[]>();

  private constructor(
    private readonly git: Git,
    private readonly entries: readonly Setting[],
  ) {
    for (const [key, value] of entries) addTo(this.values, key, value);
    for (const key of this.values.keys()) {
      const [firstDot, lastDot] = [key.indexOf('.'), key.lastIndexOf('.')];
      const subsection = key.slice(firstDot + 1, lastDot);
      addTo(this.keys, key.slice(0, lastDot), key);
      if (subsection) addTo(this.subsectionNames, key.slice(0, firstDot) + key.slice(lastDot), subsection);
    }
  }

  static async read(git: Git): Promise<Config> {
    return new Config(git, await listSettings(git));
  }

  static async readLocal(git: Git): Promise<Config> {
    return new Config(git, await listLocalSettings(git));
  }

  all(key: string): string[] {
    return [...(this.values.get(canonical(key)) ?? [])];
  }

  get(key: string): string | undefined {
    return this.values.get(canonical(key))?.at(-1);
  }

  flag(key: string): boolean | undefined {
    const value = this.get(key)?.toLowerCase();
    if (value === undefined) return undefined;
    if (['true', 'yes', 'on'].includes(value)) return true;
    if (['false', 'no', 'off', ''].includes(value)) return false;
    if (/^-?\d+$/.test(value)) return Number(value) !== 0;
    throw new ReplantError(`the setting ${key} is "${value}", which is not a boolean`, `Set ${key} to true or false.`);
  }

  /** A setting that names a file or a program. */
  path(key: string): string | undefined {
    const value = this.get(key);
    return value && this.expandPath(value, key);
  }

  /** Only git knows what `~user` and `%(prefix)` stand for, so it is asked about those. */
  expandPath(value: string, source: string): string {
    const { HOME } = this.git.env;
    if (value.startsWith('~/') && HOME) return HOME + value.slice(1);
    if (!/^(?:~|%\(prefix\)\/|:\(optional\))/.test(value)) return value;
    let path = this.expandedPaths.get(value);
    if (path === undefined) {
      const question = ['-c', `replant.path=${value}`, 'config', '--type=path', '--null', '--get', 'replant.path'];
      const { code, stdout } = this.git.attemptNow(question);
      if (code > 1)
        throw new ReplantError(`${source} is "${value}", which git cannot expand`, 'Check the name after the ~.');
      path = records(stdout)[0] ?? '';
      this.expandedPaths.set(value, path);
    }
    return path;
  }

  inSections(sections: readonly string[]): Record<string, string> {
    return Object.fromEntries(this.entries.filter(([key]) => sections.some((name) => key.startsWith(`${name}.`))));
  }

  keysOf(section: string, subsection: string): string[] {
    return [...(this.keys.get(`${section}.${subsection}`) ?? [])];
  }

  /** The names in `section.<name>.variable`, such as the remotes that have a URL. */
  subsections(section: string, variable: string): string[] {
    return [...(this.subsectionNames.get(`${section}.${variable.toLowerCase()}`) ?? [])];
  }
}

/** Replaces all of the key's values in the repository's own settings. */
export async function writeSetting(git: Git, key: string, values: readonly string[]): Promise<void> {
  const [first, ...others] = values;
  if (first === undefined) {
    const unset = await git.attempt(['config', '--local', '--unset-all', '--', key], { shielded: true });
    if (unset.code !== 0 && unset.code !== NO_SUCH_SETTING) throw gitFailure('config', unset);
  } else await git.run(['config', '--local', '--replace-all', '--', key, first], { shielded: true });
  for (const value of others) await git.run(['config', '--local', '--add', '--', key, value], { shielded: true });
}
