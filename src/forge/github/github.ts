import type { PullRequest, RequestStatus } from '../../model/pull-request.ts';
import { asUnicode, fullName, mapFewAtOnce, nameableBranches, oncePerRepository, requireNameable } from '../calls.ts';
import {
  FORGE_NAMES,
  isSameRepository,
  type Forge,
  type ForgeAddress,
  type ForgeRepository,
  type ForgeRequest,
  type NativeStacks,
  type NewRequest,
} from '../forge.ts';
import type { Api } from '../http/api.ts';
import { RepositoryReply, requestStatus } from '../replies.ts';
import { PullReply, toRequest } from './replies.ts';
import { Rest } from './rest.ts';
import { GitHubStacks } from './stacks.ts';
import { checksOf, reviewOf } from './status.ts';

const TEMPLATE_NAMES = [
  'pull_request_template.md',
  'PULL_REQUEST_TEMPLATE.md',
  'pull_request_template.txt',
  'PULL_REQUEST_TEMPLATE.txt',
  'PULL_REQUEST_TEMPLATE',
];

/** github.com and GitHub Enterprise. */
export class GitHub implements Forge {
  readonly name = FORGE_NAMES.github;
  readonly templatePaths = ['.github/', '', 'docs/'].flatMap((folder) => TEMPLATE_NAMES.map((name) => folder + name));
  readonly stacks: NativeStacks;
  private readonly rest: Rest;

  /** A remote's URL may have an old name, and a branch is found only under its owner's present one. */
  private readonly repository = oncePerRepository((repository) =>
    this.rest.one({
      purpose: `find the repository ${fullName(repository)}`,
      route: 'GET /repos/{owner}/{repo}',
      parameters: { owner: repository.owner, repo: repository.name },
      reply: RepositoryReply,
    }),
  );

  constructor(
    readonly address: ForgeAddress,
    api: Api,
  ) {
    this.rest = new Rest(api, address);
    this.stacks = new GitHubStacks(this.rest);
  }

  async requestsFrom(from: ForgeRepository, branches: readonly string[]): Promise<ForgeRequest[]> {
    if (branches.length === 0) return [];
    const { id, owner } = await this.repository(from);
    const lists = await mapFewAtOnce(nameableBranches(branches), async (branch) => {
      const pulls = await this.rest.all({
        purpose: `list the pull requests of ${branch}`,
        route: 'GET /repos/{owner}/{repo}/pulls',
        parameters: { state: 'all', head: `${owner.login}:${branch}` },
        reply: PullReply,
      });
      return pulls.filter(({ head }) => head.ref === branch && head.repo?.id === id).map(toRequest);
    });
    return lists.flat().sort((a, b) => b.number - a.number);
  }

  request(number: number): Promise<ForgeRequest> {
    return this.pull(`read pull request #${number}`, 'GET /repos/{owner}/{repo}/pulls/{pull_number}', {
      pull_number: number,
    });
  }

  async statusOf(request: PullRequest): Promise<RequestStatus> {
    const [review, checks] = await Promise.all([reviewOf(this.rest, request), checksOf(this.rest, request)]);
    return requestStatus(review, checks);
  }

  async create({ from, branch, base, title, body, isDraft }: NewRequest): Promise<ForgeRequest> {
    requireNameable(branch, base);
    const fork = isSameRepository(from, this.address) ? undefined : await this.repository(from);
    return this.pull(`open a pull request for ${branch}`, 'POST /repos/{owner}/{repo}/pulls', {
      head: fork ? `${fork.owner.login}:${branch}` : branch,
      ...(fork && { head_repo: `${fork.owner.login}/${fork.name}` }),
      base,
      title: asUnicode(title),
      body: asUnicode(body),
      draft: isDraft,
    });
  }

  async update(number: number, { base, body }: { base?: string; body?: string }): Promise<ForgeRequest> {
    requireNameable(base);
    return this.pull(`update pull request #${number}`, 'PATCH /repos/{owner}/{repo}/pulls/{pull_number}', {
      pull_number: number,
      base,
      body: body && asUnicode(body),
    });
  }

  headRef(number: number): string {
    return `refs/pull/${number}/head`;
  }

  private async pull(purpose: string, route: string, parameters: Record<string, unknown>): Promise<ForgeRequest> {
    return toRequest(await this.rest.one({ purpose, route, parameters, reply: PullReply }));
  }
}
