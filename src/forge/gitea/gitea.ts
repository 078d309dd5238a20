import type { Oid } from '../../model/objects.ts';
import type { PullRequest, RequestStatus } from '../../model/pull-request.ts';
import { asUnicode, fullName, mapFewAtOnce, nameableBranches, oncePerRepository, requireNameable } from '../calls.ts';
import { pause } from '../deadline.ts';
import {
  FORGE_NAMES,
  isSameRepository,
  type Forge,
  type ForgeAddress,
  type ForgeRepository,
  type ForgeRequest,
  type NewRequest,
} from '../forge.ts';
import type { Api } from '../http/api.ts';
import { unlessRefused } from '../http/refusals.ts';
import { RepositoryReply, requestStatus } from '../replies.ts';
import { DRAFT_PREFIX, DRAFT_TITLE, PullReply, RefsReply, toRequest } from './replies.ts';
import { Rest, type Question } from './rest.ts';
import { findPulls } from './search.ts';
import { checksOf, reviewOf } from './status.ts';

const TEMPLATE_NAMES = ['PULL_REQUEST_TEMPLATE.md', 'pull_request_template.md'];
const RETRY_SECONDS = 0.5;
const MOST_RETRIES = 30;

type PullQuestion = Omit<Question<unknown>, 'reply'>;

/** Gitea and Forgejo. */
export class Gitea implements Forge {
  readonly name = FORGE_NAMES.gitea;
  readonly templatePaths = ['', '.forgejo/', '.gitea/', '.github/'].flatMap((folder) =>
    TEMPLATE_NAMES.map((name) => folder + name),
  );
  private readonly rest: Rest;

  /** A remote's URL may have an old name, so repositories are compared by their ids. */
  private readonly repository = oncePerRepository((repository) =>
    new Rest(this.api, repository).one({
      purpose: `find the repository ${fullName(repository)}`,
      path: '',
      reply: RepositoryReply,
    }),
  );

  constructor(
    readonly address: ForgeAddress,
    private readonly api: Api,
  ) {
    this.rest = new Rest(api, address);
  }

  async requestsFrom(from: ForgeRepository, branches: readonly string[]): Promise<ForgeRequest[]> {
    if (branches.length === 0) return [];
    const pulls = await findPulls(this.rest, {
      from: await this.repository(from),
      into: await this.repository(this.address),
      branches: nameableBranches(branches),
    });
    const requests = await mapFewAtOnce(pulls, async (pull) => {
      const head = await this.headOf(pull);
      return head ? [toRequest(pull, head)] : [];
    });
    return requests.flat().sort((a, b) => b.number - a.number);
  }

  request(number: number): Promise<ForgeRequest> {
    return this.pull({ purpose: `read pull request #${number}`, path: `/pulls/${number}` });
  }

  async statusOf(request: PullRequest): Promise<RequestStatus> {
    const [review, checks] = await Promise.all([reviewOf(this.rest, request), checksOf(this.rest, request)]);
    return requestStatus(review, checks);
  }

  async create({ from, branch, base, title, body, isDraft }: NewRequest): Promise<ForgeRequest> {
    requireNameable(branch, base);
    const fork = isSameRepository(from, this.address) ? undefined : await this.repository(from);
    const prefix = isDraft && !DRAFT_TITLE.test(title) ? DRAFT_PREFIX : '';
    return this.pullAfterPush({
      purpose: `open a pull request for ${branch}`,
      method: 'POST',
      path: '/pulls',
      body: {
        head: fork ? `${fork.owner.login}:${branch}` : branch,
        base,
        title: prefix + asUnicode(title),
        body: asUnicode(body),
      },
    });
  }

  async update(number: number, { base, body }: { base?: string; body?: string }): Promise<ForgeRequest> {
    requireNameable(base);
    const question: PullQuestion = {
      purpose: `update pull request #${number}`,
      method: 'PATCH',
      path: `/pulls/${number}`,
      body: { base, body: body && asUnicode(body) },
    };
    return base === undefined ? this.pull(question) : this.pullAfterPush(question);
  }

  headRef(number: number): string {
    return `refs/pull/${number}/head`;
  }

  private async pull(question: PullQuestion): Promise<ForgeRequest> {
    const pull = await this.rest.one({ ...question, reply: PullReply });
    const head = await this.headOf(pull);
    if (!head) throw this.api.malformed(question.purpose, 'last commit');
    return toRequest(pull, head);
  }

  /** The server takes in a push a moment after it ends, and until then it does not find a new branch. */
  private async pullAfterPush(question: PullQuestion): Promise<ForgeRequest> {
    const { patience } = this.api;
    const retries = Math.min(MOST_RETRIES, patience.timeoutSeconds / RETRY_SECONDS);
    for (let retry = 0; retry < retries; retry++) {
      const request = await unlessRefused(this.pull(question), 404);
      if (request) return request;
      await pause(patience, RETRY_SECONDS);
    }
    return this.pull(question);
  }

  /**
   * The reply names the branch's present tip even after the merge, and so may include commits that were never merged.
   * Only the request's own ref stays where it was.
   */
  private async headOf({ number, state, head }: PullReply): Promise<Oid | undefined> {
    if (state === 'open' && head.sha) return head.sha;
    const name = this.headRef(number);
    const purpose = `read the last commit of pull request #${number}`;
    const refs = await unlessRefused(this.rest.one({ purpose, path: `/git/${name}`, reply: RefsReply }), 404);
    return refs?.find(({ ref }) => ref === name)?.object.sha;
  }
}
