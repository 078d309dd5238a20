/** Repositories with a tag `base`, a `main` that has moved on, and branches `t/*` that replay onto it cleanly. */
import type { Repo } from '#test-support/repo';
import { required } from '../../src/model/errors.ts';

export interface Shape {
  files: number;
  branches: number;
  commits: number;
  /** The share of commits that touch a file which upstream has edited too. */
  overlap: number;
  upstream: number;
  moved: number;
  editedInMove: number;
  forks: boolean;
  /** How many of the files ever change, so that repositories of two sizes can get the same commits. */
  active?: number;
}

export type FileText = [path: string, text: string];
/** New texts, by line number. */
type Edits = Record<number, string>;

interface Tip {
  mark: number;
  edits: Map<number, Edits>;
}

const USUAL = { branches: 1, upstream: 100, moved: 0, editedInMove: 0, forks: false };

export const SHAPES = {
  everyday: { ...USUAL, files: 2000, branches: 3, commits: 4, overlap: 0.5 },
  long: { ...USUAL, files: 5000, commits: 1000, overlap: 0.3 },
  renames: { ...USUAL, files: 30_000, commits: 35, overlap: 0.5, moved: 26_000 },
  forest: { ...USUAL, files: 100_000, branches: 50, commits: 5, overlap: 0.2, forks: true },
} satisfies Record<string, Shape>;

const LINES = 60;
const CONTESTED_FILES = 200;
const FIRST_TOPIC_LINE = 10;

function seeded(state: number): (below?: number) => number {
  return (below = 1) => {
    state = (state * 48_271) % 2_147_483_647;
    return (state / 2_147_483_647) * below;
  };
}

/** In the language of `git fast-import`. */
export class History {
  parts: string[] = [];
  #marks = 0;

  commit(ref: string, parent: number, subject: string, files: FileText[], commands = ''): number {
    const data = (text: string) => `data ${Buffer.byteLength(text)}\n${text}\n`;
    const mark = ++this.#marks;
    this.parts.push(`commit ${ref}\nmark :${mark}\ncommitter Dev <dev@example.com> ${1.7e9 + mark * 60} +0000\n`);
    this.parts.push(data(subject), parent ? `from :${parent}\n` : '', commands);
    for (const [path, text] of files) this.parts.push(`M 100644 inline ${path}\n${data(text)}`);
    return mark;
  }

  /** Packed, with a commit-graph, and with nothing checked out. */
  into(top: Repo, name: string): Repo {
    top.write({ [name]: null }).git('init', '-q', '--initial-branch=unborn', name);
    const repo = top.at(name);
    repo.git('fast-import', '--quiet', { input: this.parts.join('') });
    return repo.did('git repack -adq; git commit-graph write --reachable');
  }
}

export function workload(top: Repo, name: string, shape: Shape): Repo {
  const { files, branches, commits, overlap, upstream, moved, editedInMove, forks, active = moved || files } = shape;
  const random = seeded(20_240_229);
  const pick = <T>(items: T[]) => items[Math.floor(random(items.length))];
  const pickFile = (among: number[]) => required(pick(among), 'a file to edit');
  const pathOf = (n: number, root = 'old') =>
    `${n < moved ? root : 'lib'}/area${Math.floor(n / 1000)}/part${Math.floor(n / 25) % 40}/unit${n}.c`;
  const textOf = (n: number, edits: Edits = {}) =>
    Array.from(
      { length: LINES },
      (_, line) => `${edits[line] ?? `long cell_${n}_${line} = measure(${n * 17 + line});`}\n`,
    ).join('');
  const all = Array.from({ length: files }, (_, n) => n);
  const contested = new Set<number>();
  while (contested.size < CONTESTED_FILES) contested.add(Math.floor(random(active)));
  const editedUpstream = [...contested];
  const untouchedUpstream = all.slice(0, active).filter((n) => !contested.has(n));

  const history = new History();
  const base = history.commit(
    'refs/tags/base',
    0,
    'base',
    all.map((n) => [pathOf(n), textOf(n)]),
  );
  const editedOnTheWay = all.slice(0, moved).filter(() => random() < editedInMove);
  const inMove = editedOnTheWay.map((n): FileText => [pathOf(n, 'new'), textOf(n, { 2: '/* moved */' })]);
  let trunk = moved ? history.commit('refs/heads/main', base, 'move', inMove, 'R old new\n') : base;
  for (let n = 0; n < upstream; n++) {
    const pair = [0, 1].map((k) => required(editedUpstream[(2 * n + k) % editedUpstream.length], 'a contested file'));
    const edited = pair.map((file): FileText => [pathOf(file, 'new'), textOf(file, { 2: `/* upstream ${n} */` })]);
    trunk = history.commit('refs/heads/main', trunk, `upstream ${n}`, edited);
  }

  const tips: Tip[] = [];
  for (let branch = 0; branch < branches; branch++) {
    let start = tips.at(-1);
    if (forks) start = random() < 0.6 ? pick(tips) : undefined;
    const tip = { mark: start?.mark ?? base, edits: new Map(start?.edits) };
    for (let n = 0; n < commits; n++) {
      const edited = [
        pickFile(random() < overlap ? editedUpstream : untouchedUpstream),
        pickFile(untouchedUpstream),
      ].map((file): FileText => {
        const line = FIRST_TOPIC_LINE + Math.floor(random(LINES - FIRST_TOPIC_LINE));
        tip.edits.set(file, { ...tip.edits.get(file), [line]: `/* branch ${branch}, step ${n} */` });
        return [pathOf(file), textOf(file, tip.edits.get(file))];
      });
      tip.mark = history.commit(
        `refs/heads/t/${String(branch).padStart(3, '0')}`,
        tip.mark,
        `step ${n} of branch ${branch}`,
        edited,
      );
    }
    tips.push(tip);
  }
  return history.into(top, name);
}

export function topics(repo: Repo): string[] {
  return Object.keys(repo.branches()).filter((name) => name.startsWith('t/'));
}

export function lastTopic(repo: Repo): string {
  return required(topics(repo).at(-1), 'a topic');
}
