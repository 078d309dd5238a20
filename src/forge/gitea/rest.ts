import * as v from 'valibot';
import type { ForgeRepository } from '../forge.ts';
import type { Api, ApiReply } from '../http/api.ts';
import type { Method } from '../http/transport.ts';

/** The most that a server gives unless it is set up otherwise. */
const PAGE_SIZE = 50;

export interface Question<Schema> {
  purpose: string;
  method?: Method;
  /** Beneath the repository. */
  path: string;
  query?: Record<string, string>;
  body?: object;
  reply: Schema;
}

export interface Listing<Item> {
  items: Item[];
  isComplete: boolean;
}

export class Rest {
  constructor(
    private readonly api: Api,
    private readonly repository: ForgeRepository,
  ) {}

  async one<Schema extends v.GenericSchema>(question: Question<Schema>): Promise<v.InferOutput<Schema>> {
    return this.api.checked(question.purpose, question.reply, (await this.send(question)).json);
  }

  /**
   * `reply` describes one item of the list. Pages are asked for by number, because the server's links have the address
   * that it believes it has, which is not always the one that reaches it.
   */
  async list<Schema extends v.GenericSchema>(
    question: Question<Schema>,
    mostPages: number,
  ): Promise<Listing<v.InferOutput<Schema>>> {
    const items: v.InferOutput<Schema>[] = [];
    for (let page = 1; page <= mostPages; page++) {
      const query = { ...question.query, limit: String(PAGE_SIZE), page: String(page) };
      const { json, header } = await this.send({ ...question, query });
      const found = this.api.checked(question.purpose, v.nullish(v.array(question.reply), []), json);
      items.push(...found);
      const hasMore = header('link')?.includes('rel="next"') || items.length < Number(header('x-total-count'));
      if (found.length === 0 || !hasMore) return { items, isComplete: true };
    }
    return { items, isComplete: false };
  }

  private send({ purpose, method = 'GET', path, query, body }: Question<unknown>): Promise<ApiReply> {
    const { owner, name } = this.repository;
    const url = new URL(`${this.api.root}/repos/${owner}/${name}${path}`);
    url.search = new URLSearchParams(query).toString();
    return this.api.send({ purpose, method, url: url.href, body: body && JSON.stringify(body) });
  }
}
