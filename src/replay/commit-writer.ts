import { currentIdentity } from '../git/identity.ts';
import { decoded, encodingOf, isSignature, subjectOf } from '../git/objects/commit-format.ts';
import type { Commit, Header } from '../git/objects/commit-format.ts';
import type { Signer } from '../git/signing.ts';
import { required } from '../model/errors.ts';
import type { Oid } from '../model/objects.ts';
import type { Step, StepOf } from '../model/plan.ts';
import type { Workspace } from '../workspace/workspace.ts';

const FORECASTER = 'git-replant <git-replant@localhost> 0 +0000';

/** A merged tag describes one of the parents, and is false once that parent is replaced. */
function survives(header: Header, parents: readonly Oid[]): boolean {
  if (header.name !== 'mergetag') return !isSignature(header);
  return parents.some((parent) => header.value.startsWith(` object ${parent}`));
}

/** A new message is UTF-8, so the rest of the commit has to be as well. */
function reworded(commit: Commit, message: string | undefined): Commit {
  if (message === undefined) return commit;
  if (!encodingOf(commit)) return { ...commit, message };
  const extra = commit.extra.filter((header) => header.name !== 'encoding');
  return { ...commit, author: decoded(commit, commit.author), extra, message };
}

export function revertMessage({ commit, from }: StepOf<'revert'>, reverted: Commit): string {
  const subject = subjectOf(reverted);
  const [, undone] = /^Revert (?!"Revert ")(".*)$/s.exec(subject) ?? [];
  const against = reverted.parents.length > 1 && from ? `, reversing\nchanges made to ${from}` : '';
  return `${undone ? `Reapply ${undone}` : `Revert "${subject}"`}\n\nThis reverts commit ${commit}${against}.\n`;
}

/** Makes the commits of a replay, in memory. */
export class CommitWriter {
  private author: Promise<string> | undefined;

  private constructor(
    private readonly ws: Workspace,
    private readonly committer: string,
    private readonly signer: Signer | undefined,
    /** Whether a commit whose parents stay the same keeps its id. */
    readonly keepsIds = true,
  ) {}

  /** For commits that will never be published. The same plan always gives the same ids. */
  static forForecast(ws: Workspace): CommitWriter {
    const writer = new CommitWriter(ws, FORECASTER, undefined);
    writer.author = Promise.resolve(FORECASTER);
    return writer;
  }

  static async forReal(ws: Workspace, signer: Signer | undefined): Promise<CommitWriter> {
    return new CommitWriter(ws, await currentIdentity(ws.git, 'committer'), signer);
  }

  /** git replay copies every commit, and signs none. */
  static async likeGitReplay(ws: Workspace): Promise<CommitWriter> {
    return new CommitWriter(ws, await currentIdentity(ws.git, 'committer'), undefined, false);
  }

  /** The commit that a step makes from a finished tree. A fold replaces the commit that it lands on. */
  async write(step: Step, tree: Oid, parents: readonly Oid[]): Promise<Oid> {
    const { store } = this.ws;
    const original = await store.commit(step.commit);
    if (step.kind === 'revert' || step.kind === 'new-merge') {
      const author = await (this.author ??= currentIdentity(this.ws.git, 'author'));
      const message = step.kind === 'revert' ? revertMessage(step, original) : step.message;
      return this.copy({ ...original, author, extra: [], message }, tree, parents);
    }
    const message = 'message' in step ? step.message : undefined;
    if (step.kind !== 'fold') return this.copy(reworded(original, message), tree, parents);
    const target = required(parents[0], 'commit to fold into');
    return this.amend(target, tree, message);
  }

  async amend(oid: Oid, tree: Oid, message?: string): Promise<Oid> {
    const commit = await this.ws.store.commit(oid);
    return this.copy(reworded(commit, message), tree, commit.parents);
  }

  private async copy(model: Commit, tree: Oid, allParents: readonly Oid[]): Promise<Oid> {
    const { store } = this.ws;
    const parents = allParents.filter((parent) => parent !== store.beforeRoot);
    const extra = model.extra.filter((header) => survives(header, parents));
    const commit = { ...model, tree, parents, committer: this.committer, extra };
    return store.addCommit(this.signer ? await this.signer(commit) : commit);
  }
}
