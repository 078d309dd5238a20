/** Turns git's account of a merge into conflicts that a person can act on. */
import { Cone } from '../git/cone.ts';
import type { Conflict } from '../model/conflict.ts';
import { MODE, pathsOf } from '../model/objects.ts';
import { Attribution } from './attribution.ts';
import { Causes } from './causes.ts';
import { asChoice } from './choice-commands.ts';
import { explainContent, explainDeletion, explainDistinctTypes } from './file-kinds.ts';
import { groupConflicts, noteOf, stageOf, type Group } from './groups.ts';
import type { Explanation, Scene } from './scene.ts';
import { explainSubmodule } from './submodule-kind.ts';
import { explainFileAndDirectory, explainMovedDirectory, explainSplitDirectory } from './tree-kinds.ts';
import { explainStranded, explainTwoNames, explainUnknown } from './tree-kinds.ts';

const KNOWN_NOTE = /\((?:contents|binary|modify\/delete|rename\/delete|rename involved in collision|submodule)/;

/** Where several things went wrong at once, the question of the file's place comes before that of its lines. */
async function explain(scene: Scene, group: Group): Promise<Explanation> {
  let note;
  if ((note = noteOf(group, 'file/directory'))) return explainFileAndDirectory(scene, group, note);
  if ((note = noteOf(group, 'rename/rename'))) return explainTwoNames(scene, group, note);
  if ((note = noteOf(group, 'distinct modes'))) return explainDistinctTypes(scene, group, note.paths[0] ?? '');
  if ((note = noteOf(group, 'directory rename suggested'))) return explainMovedDirectory(scene, group, note);
  if ((note = noteOf(group, 'unclear split'))) return explainSplitDirectory(scene, group, note);
  const [path, another] = pathsOf(group.stages);
  if (path === undefined) {
    if ((note = noteOf(group, 'rename collision'))) return explainStranded(scene, group, note, 'directory-collision');
    if ((note = noteOf(group, 'file in way'))) return explainStranded(scene, group, note, 'directory-blocked');
  }
  const isKnown = group.notes.length === 0 || group.notes.some(({ type }) => KNOWN_NOTE.test(type));
  if (path === undefined || another !== undefined || !isKnown) return explainUnknown(scene, group);

  const [onto, commit] = [stageOf(group, 2), stageOf(group, 3)];
  if (!onto && !commit) return explainUnknown(scene, group);
  if (!onto || !commit) return explainDeletion(scene, group, path, noteOf(group, 'rename/delete')?.paths[1]);
  if (onto.mode === MODE.submodule) return explainSubmodule(scene, group, path, onto.oid, commit.oid);
  return explainContent(scene, group, path);
}

export interface Described {
  conflicts: Conflict[];
  causes: Causes;
  outsideCone: Set<string>;
}

export async function describeConflicts(scene: Scene): Promise<Described> {
  const { ws, halt } = scene;
  const groups = halt.reason === 'conflict' ? groupConflicts(halt.merge) : [];
  const explained = await Promise.all(
    groups.map(async (group) => {
      const { path = group.paths[0], ...explanation } = await explain(scene, group);
      const paths = path === undefined ? [] : [...new Set([path, ...group.paths])];
      return { ...explanation, paths, stages: group.stages, group };
    }),
  );
  const causes = await Causes.find(scene, explained);
  const attribution = new Attribution(scene);
  const outsideCone = await (await Cone.of(ws.repo, ws.repo.here)).outside(explained.flatMap(({ paths }) => paths));
  const conflicts = explained.map(
    async ({ kind, paths, stages, hint: usualHint, options, group }): Promise<Conflict> => {
      const cause = await causes.ofPaths({ kind, paths, stages });
      const owner = await attribution.ownerOf(cause?.oid, paths);
      const hint = owner === scene.names.onto ? usualHint : (await explain(scene.withOntoName(owner), group)).hint;
      const around = { path: paths[0] ?? '', stages, outsideCone: paths.some((path) => outsideCone.has(path)) };
      const sparse = around.outsideCone
        ? ' It lies outside your sparse checkout, and is checked out only for the stop: stage it with "git add --sparse".'
        : '';
      return {
        commit: halt.step.commit,
        kind,
        paths,
        stages,
        hint: hint + sparse,
        choices: options.map((option) => asChoice(option, around)),
        ...(cause ? { cause } : {}),
        state: 'open',
      };
    },
  );
  return { conflicts: await Promise.all(conflicts), causes, outsideCone };
}
