import { ReplantError } from '../model/errors.ts';
import { records } from '../text/bytes.ts';
import { listLocalSettings, listSettings, type Setting } from './config-list.ts';
import { gitFailure, type Git } from './process.ts';

const NO_SUCH_SETTING = 5;

/** Section and variable names ignore case; the subsection between them does not. */
function canonical(key: string): string {
  return key.replace(/^[^.]*|[^.]*$/g, (part) => part.toLowerCase());
}

/** A snapshot of the user's git settings. */
export class Config {
  private readonly expandedPaths = new Map<string, string>();

  private constructor(
    private readonly git: Git,
    private readonly entries: readonly Setting[],
  ) {}

  static async read(git: Git): Promise<Config> {
    return new Config(git, await listSettings(git));
  }

  static async readLocal(git: Git): Promise<Config> {
    return new Config(git, await listLocalSettings(git));
  }

  all(key: string): string[] {
    const wanted = canonical(key);
    return this.entries.filter(([name]) => name === wanted).map(([, value]) => value);
  }

  get(key: string): string | undefined {
    return this.all(key).at(-1);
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
    const prefix = `${section}.${subsection}.`;
    const keys = this.entries.map(([key]) => key);
    return [...new Set(keys.filter((key) => key.startsWith(prefix) && !key.includes('.', prefix.length)))];
  }

  /** The names in `section.<name>.variable`, such as the remotes that have a URL. */
  subsections(section: string, variable: string): string[] {
    const prefix = `${section}.`;
    const suffix = `.${variable.toLowerCase()}`;
    const keys = this.entries.map(([key]) => key).filter((key) => key.startsWith(prefix) && key.endsWith(suffix));
    return [...new Set(keys.map((key) => key.slice(prefix.length, -suffix.length)).filter(Boolean))];
  }
}

/** Replaces all of the key's values in the repository's own settings. */
export async function writeSetting(git: Git, key: string, values: readonly string[]): Promise<void> {
  const unset = await git.attempt(['config', '--local', '--unset-all', '--', key], { shielded: true });
  if (unset.code !== 0 && unset.code !== NO_SUCH_SETTING) throw gitFailure('config', unset);
  for (const value of values) await git.run(['config', '--local', '--add', '--', key, value], { shielded: true });
}
