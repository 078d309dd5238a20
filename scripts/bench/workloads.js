/** Repositories with a tag `base`, a `main` that has moved on, and branches `t/*` that replay onto it cleanly. */

const USUAL = { branches: 1, upstream: 100, moved: 0, editedInMove: 0, forks: false };

/** `overlap` is the share of commits that touch a file which upstream has edited too. */
export const SHAPES = {
  everyday: { ...USUAL, files: 2000, branches: 3, commits: 4, overlap: 0.5 },
  long: { ...USUAL, files: 5000, commits: 1000, overlap: 0.3 },
  renames: { ...USUAL, files: 30_000, commits: 35, overlap: 0.5, moved: 26_000 },
  forest: { ...USUAL, files: 100_000, branches: 50, commits: 5, overlap: 0.2, forks: true },
};

const [LINES, CONTESTED_FILES, FIRST_TOPIC_LINE] = [60, 200, 10];

function seeded(state) {
  return (below = 1) => ((state = (state * 48_271) % 2_147_483_647) / 2_147_483_647) * below;
}

/** In the language of `git fast-import`. */
export class History {
  parts = [];
  #marks = 0;

  commit(ref, parent, subject, files, commands = '') {
    const data = (text) => `data ${Buffer.byteLength(text)}\n${text}\n`;
    const mark = ++this.#marks;
    this.parts.push(`commit ${ref}\nmark :${mark}\ncommitter Dev <dev@example.com> ${1.7e9 + mark * 60} +0000\n`);
    this.parts.push(data(subject), parent ? `from :${parent}\n` : '', commands);
    for (const [path, text] of files) this.parts.push(`M 100644 inline ${path}\n${data(text)}`);
    return mark;
  }

  /** Packed, with a commit-graph, and with nothing checked out. */
  into(top, name) {
    top.write({ [name]: null }).git('init', '-q', '--initial-branch=unborn', name);
    const repo = top.at(name);
    repo.git('fast-import', '--quiet', { input: this.parts.join('') });
    return repo.did('git repack -adq; git commit-graph write --reachable');
  }
}

/** `active` is how many of the files ever change, so that repositories of two sizes can get the same commits. */
export function workload(top, name, shape) {
  const { files, branches, commits, overlap, upstream, moved, editedInMove, forks, active = moved || files } = shape;
  const random = seeded(20_240_229);
  const pick = (items) => items[Math.floor(random(items.length))];
  const pathOf = (n, root = 'old') =>
    `${n < moved ? root : 'lib'}/area${Math.floor(n / 1000)}/part${Math.floor(n / 25) % 40}/unit${n}.c`;
  const textOf = (n, edits = {}) =>
    Array.from(
      { length: LINES },
      (_, line) => `${edits[line] ?? `long cell_${n}_${line} = measure(${n * 17 + line});`}\n`,
    ).join('');
  const all = Array.from({ length: files }, (_, n) => n);
  const contested = new Set();
  while (contested.size < CONTESTED_FILES) contested.add(Math.floor(random(active)));
  const [hot, quiet] = [[...contested], all.slice(0, active).filter((n) => !contested.has(n))];

  const history = new History();
  const base = history.commit(
    'refs/tags/base',
    0,
    'base',
    all.map((n) => [pathOf(n), textOf(n)]),
  );
  const editedOnTheWay = all.slice(0, moved).filter(() => random() < editedInMove);
  const inMove = editedOnTheWay.map((n) => [pathOf(n, 'new'), textOf(n, { 2: '/* moved */' })]);
  let trunk = moved ? history.commit('refs/heads/main', base, 'move', inMove, 'R old new\n') : base;
  for (let n = 0; n < upstream; n++) {
    const pair = [0, 1].map((k) => hot[(2 * n + k) % hot.length]);
    const edited = pair.map((file) => [pathOf(file, 'new'), textOf(file, { 2: `/* upstream ${n} */` })]);
    trunk = history.commit('refs/heads/main', trunk, `upstream ${n}`, edited);
  }

  const tips = [];
  for (let branch = 0; branch < branches; branch++) {
    const start = forks ? (random() < 0.6 ? pick(tips) : undefined) : tips.at(-1);
    const tip = { mark: start?.mark ?? base, edits: new Map(start?.edits) };
    for (let n = 0; n < commits; n++) {
      const edited = [pick(random() < overlap ? hot : quiet), pick(quiet)].map((file) => {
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

export function topics(repo) {
  return Object.keys(repo.branches()).filter((name) => name.startsWith('t/'));
}
