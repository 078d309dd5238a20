import { currentIdentity } from '../git/identity.ts';
import { isSignature, type Commit, type Header } from '../git/objects/commit-format.ts';
import { commitEncoding } from '../git/objects/reencode.ts';
import type { Signer } from '../git/signing.ts';
import { required } from '../model/errors.ts';
import type { Oid } from '../model/objects.ts';
import type { Step } from '../model/plan.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { withNewText, type NewText } from './commit-text.ts';
import { withGitReplayText } from './git-replay-text.ts';
import { revertMessage } from './revert-message.ts';

const FORECASTER = 'git-replant <git-replant@localhost> 0 +0000';

/** A merged tag describes one of the parents, and is false once that parent is replaced. */
function survives(header: Header, parents: readonly Oid[]): boolean {
  if (header.name !== 'mergetag') return !isSignature(header);
  return parents.some((parent) => header.value.startsWith(` object ${parent}`));
}

/** Makes the commits of a replay, in memory. */
export class CommitWriter {
  private author: Promise<string> | undefined;
  /** Converting may start a git for each commit, which a forecast can do without. */
  private readonly encoding: string | undefined;

  private constructor(
    private readonly ws: Workspace,
    private readonly committer: string,
    private readonly signer: Signer | undefined,
    private readonly purpose: 'forecast' | 'real' | 'git replay',
  ) {
    this.encoding = purpose === 'forecast' ? undefined : commitEncoding(ws.repo.config);
  }

  /** Whether a commit whose parents stay the same keeps its id. */
  get keepsIds(): boolean {
    return this.purpose !== 'git replay';
  }

  /** For commits that will never be published. The same plan always gives the same ids. */
  static forForecast(ws: Workspace): CommitWriter {
    const writer = new CommitWriter(ws, FORECASTER, undefined, 'forecast');
    writer.author = Promise.resolve(FORECASTER);
    return writer;
  }

  static async forReal(ws: Workspace, signer: Signer | undefined): Promise<CommitWriter> {
    return new CommitWriter(ws, await currentIdentity(ws.git, 'committer'), signer, 'real');
  }

  /** git replay copies every commit, and signs none. */
  static async likeGitReplay(ws: Workspace): Promise<CommitWriter> {
    return new CommitWriter(ws, await currentIdentity(ws.git, 'committer'), undefined, 'git replay');
  }

  /** The commit that a step makes from a finished tree. A fold replaces the commit that it lands on. */
  async write(step: Step, tree: Oid, parents: readonly Oid[]): Promise<Oid> {
    const { store } = this.ws;
    const message = 'message' in step ? step.message : undefined;
    if (step.kind === 'fold') return this.amend(required(parents[0], 'commit to fold into'), tree, message);
    const original = await store.commit(step.commit);
    const isNew = step.kind === 'revert' || step.kind === 'new-merge';
    const author = isNew ? await (this.author ??= currentIdentity(this.ws.git, 'author')) : undefined;
    const text = { committer: this.committer, author, message };
    if (this.purpose === 'git replay')
      return this.add(await withGitReplayText(store, step, original, text, this.encoding), tree, parents);
    if (step.kind === 'revert') text.message = await revertMessage(store, step);
    return this.copy(isNew ? { ...original, extra: [] } : original, text, tree, parents);
  }

  async amend(oid: Oid, tree: Oid, message?: string): Promise<Oid> {
    const commit = await this.ws.store.commit(oid);
    return this.copy(commit, { committer: this.committer, message }, tree, commit.parents);
  }

  private async copy(model: Commit, text: NewText, tree: Oid, parents: readonly Oid[]): Promise<Oid> {
    return this.add(await withNewText(this.ws.store, model, text, this.encoding), tree, parents);
  }

  private async add(model: Commit, tree: Oid, allParents: readonly Oid[]): Promise<Oid> {
    const { store } = this.ws;
    const parents = allParents.filter((parent) => parent !== store.beforeRoot);
    const extra = model.extra.filter((header) => survives(header, parents));
    const commit = { ...model, tree, parents, extra };
    return store.addCommit(this.signer ? await this.signer(commit) : commit);
  }
}
