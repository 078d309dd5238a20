/** What every forge's client has to do. */
import { expect, test } from 'vitest';
import { clientFor, failureOf } from '../support/forges/client.ts';
import { describeEachForge } from '../support/forges/index.ts';
import { newRepo } from '../support/scenes.ts';

const numbers = (requests) => requests.map(({ number }) => number);

describeEachForge((forge) => {
  /** b stands on a, and both are pushed. */
  async function hostedStack() {
    const repo = newRepo().commit('base');
    const site = await forge.host(repo);
    const client = await clientFor(repo);
    repo.on('a', 'main').commit('a1').on('b', 'a').commit('b1').git('push', '-q', 'origin', 'a', 'b');
    const create = (branch, base, more) =>
      client.create({ from: client.address, branch, base, title: branch, body: '', isDraft: false, ...more });
    return { repo, site, client, create };
  }

  test('opens requests straight after a push, finds them, and changes only what it is given', async () => {
    const { repo, site, client, create } = await hostedStack();
    expect(client.address).toEqual(site.address);
    const first = await create('a', 'main', { title: 'Añadir', body: 'One\n\nTwo' });
    expect(first).toEqual({
      number: 1,
      url: expect.stringMatching(/^http:\/\/127\.0\.0\.1:\d+\/team\/shop-\d+\/pulls?\/1$/),
      state: 'open',
      branch: 'a',
      base: 'main',
      head: repo.rev('a'),
      title: 'Añadir',
      body: 'One\n\nTwo',
    });
    const draft = await create('b', 'a', { isDraft: true });
    expect(draft).toMatchObject({ state: 'draft', title: 'b', body: '' });
    expect(await client.requestsFrom(client.address, ['a', 'b', 'unknown'])).toEqual([draft, first]);
    expect(await failureOf(create('a', 'main'))).toMatch(/^could not open a pull request for a: .*already exists/);

    await site.edit(2, { body: 'Written on the web' });
    expect(await client.update(2, { base: 'main' })).toEqual({ ...draft, base: 'main', body: 'Written on the web' });
    await client.update(1, { body: 'New' });
    expect(await client.request(1)).toEqual({ ...first, body: 'New' });
    expect(await failureOf(client.request(9))).toMatch(/^could not read pull request #9: .* HTTP 404/);
  });

  test('retargets to a branch that was just pushed, whatever characters the names have', async () => {
    const { repo, client, create } = await hostedStack();
    const [lower, upper] = ['fix/50%+#1&x={y}', 'fix/é"$(a)'];
    repo.git('push', '-q', 'origin', `b:refs/heads/${upper}`);
    await create(upper, 'main');
    repo.git('push', '-q', 'origin', `a:refs/heads/${lower}`);
    await client.update(1, { base: lower });
    await create(lower, 'main');
    expect(await client.requestsFrom(client.address, [lower, upper])).toMatchObject([
      { branch: lower, base: 'main' },
      { branch: upper, base: lower },
    ]);
  });

  test('a merged request keeps its name and its last commit after its branch is deleted', async () => {
    const { repo, site, client, create } = await hostedStack();
    await create('a', 'main');
    await site.merge(1, { method: 'squash', deleteBranch: true });
    repo.git('fetch', '-q', 'origin', 'main:main', `${client.headRef(1)}:refs/last`);
    const merged = { state: 'merged', branch: 'a', head: repo.rev('a'), mergeCommit: repo.rev('main') };
    expect(await client.requestsFrom(client.address, ['a'])).toMatchObject([merged]);
    expect(await client.request(1)).toMatchObject(merged);
    expect(repo.rev('refs/last')).toBe(repo.rev('a'));
  });

  test.each(['merge', 'rebase'])('a commit pushed after a %s does not count as merged', async (method) => {
    const { repo, site, client, create } = await hostedStack();
    await create('b', 'main');
    await site.merge(1, { method });
    repo.commit('later').git('push', '-q', 'origin', 'b');
    repo.git('fetch', '-q', 'origin', 'main:main');
    const merged = { state: 'merged', head: repo.rev('b~'), mergeCommit: repo.rev('main') };
    expect(await client.request(1)).toMatchObject(merged);
    expect(await client.requestsFrom(client.address, ['b'])).toMatchObject([merged]);
  });

  test("tells a fork's branch from the repository's own of the same name", async () => {
    const { repo, site, client, create } = await hostedStack();
    await site.open({ branch: 'a', base: 'main' });
    const fork = await site.fork();
    repo.git('push', '-q', fork.url, 'b:refs/heads/a');
    expect(await create('a', 'main', { from: fork })).toMatchObject({ number: 2, branch: 'a', head: repo.rev('b') });
    expect(numbers(await client.requestsFrom(fork, ['a']))).toEqual([2]);
    expect(numbers(await client.requestsFrom(client.address, ['a']))).toEqual([1]);
  });

  test('reads a second page, and finds an old request behind newer ones', async () => {
    const { repo, site, client } = await hostedStack();
    await site.setPageSize?.(3);
    repo.git('push', '-q', 'origin', 'a:refs/heads/old/one');
    for (const branch of ['old/one', 'b', 'b', 'b', 'a', 'a', 'a', 'a']) {
      const { number } = await site.open({ branch, base: 'main' });
      await site.close(number);
    }
    const requests = await client.requestsFrom(client.address, ['a', 'old/one']);
    expect(numbers(requests)).toEqual([8, 7, 6, 5, 1]);
    expect(requests.at(-1)).toMatchObject({ state: 'closed', head: repo.rev('a') });
  });

  test('gives the review and the checks', async () => {
    const { site, client, create } = await hostedStack();
    const request = await create('a', 'main');
    expect(await client.statusOf(request)).toStrictEqual({});
    await site.askForReview(1);
    await site.setChecks(request.head, 'pending');
    expect(await client.statusOf(request)).toEqual({ review: 'requested', checks: 'running' });
    await site.requestChanges(1);
    await site.setChecks(request.head, 'failure');
    expect(await client.statusOf(request)).toEqual({ review: 'changes-requested', checks: 'failing' });
    await site.approve(1);
    await site.setChecks(request.head, 'success');
    expect(await client.statusOf(request)).toEqual({ review: 'approved', checks: 'passing' });
  });

  test('reads and writes a repository that was renamed', async () => {
    const { site, client, create } = await hostedStack();
    await site.open({ branch: 'a', base: 'main' });
    await site.rename(`${site.address.name}-renamed`);
    await create('b', 'a');
    await client.update(1, { body: 'New' });
    expect(await client.requestsFrom(client.address, ['a', 'b'])).toMatchObject([{ number: 2 }, { body: 'New' }]);
  });

  test('an expired token is named by where it came from, and is not shown', async () => {
    const repo = newRepo().commit('base');
    await forge.host(repo);
    const variable = forge.kind === 'github' ? 'GH_ENTERPRISE_TOKEN' : 'GITEA_TOKEN';
    const expired = 'e'.repeat(40);
    const client = await clientFor(repo, { env: { [variable]: expired } });
    const failure = await failureOf(client.requestsFrom(client.address, ['a']));
    expect(failure).toMatch(new RegExp(`does not accept the token from ${variable} .*\nIt may have expired`));
    expect(failure).not.toContain(expired);
  });
});
