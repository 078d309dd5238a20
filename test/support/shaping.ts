/** The commands that rearrange branches, run in this process. */
import {
  prepareCreateBranch,
  prepareDeleteBranch,
  prepareFoldBranch,
  prepareRenameBranch,
} from '../../src/app/commands/branch.ts';
import { prepareMove } from '../../src/app/commands/move.ts';
import { prepareRestack } from '../../src/app/commands/restack.ts';
import { invert } from '../../src/app/commands/undo.ts';
import { surveyOf } from '../../src/app/queries/survey.ts';
import { shortRefName } from '../../src/model/refs.ts';
import { inSession } from './scenes.ts';

const applying =
  (prepare) =>
  (repo, request = {}, options = {}) =>
    inSession(repo, async (session) => (await prepare(session, request, options)).apply(session));

export const move = applying(prepareMove);
export const create = applying(prepareCreateBranch);
export const rename = applying(prepareRenameBranch);
export const fold = applying(prepareFoldBranch);
export const remove = applying(prepareDeleteBranch);
export const restack = applying(prepareRestack);
export const undo = (repo) => inSession(repo, (session) => invert(session, { direction: 'undo' }));
export const redo = (repo) => inSession(repo, (session) => invert(session, { direction: 'redo' }));

/** Each branch that stands on another, with that one's name. */
export function parentsIn(repo) {
  return inSession(repo, async (session) => {
    const links = [...(await surveyOf(session)).links];
    return Object.fromEntries(links.map(([child, { parent }]) => [shortRefName(child), shortRefName(parent.ref.name)]));
  });
}

/** `state`, and the repository's settings in any order. */
export const stateAndSettings = (repo) => repo.state() + repo.sh('git config --local --list | sort');
