/** One exchange with a server, within its time. It follows no redirect. */
import { setMaxListeners } from 'node:events';
import { unescape as percentDecoded } from 'node:querystring';
import type { Dispatcher } from 'undici';
import { errorCode, EXIT, interrupted, ReplantError } from '../../model/errors.ts';
import { count } from '../../text/display.ts';
import { withDeadline, type Patience } from '../deadline.ts';
import { ForgeError } from '../forge.ts';
import { Agent, ProxyAgent } from '../libraries.ts';
import type { NetworkSettings } from './network-settings.ts';

export type Method = 'GET' | 'POST' | 'PATCH';

export interface Call {
  method: Method;
  url: URL;
  headers: Record<string, string>;
  body?: string;
}

export interface Reply {
  status: number;
  header: (name: string) => string | undefined;
  text: string;
}

/** Connections that are kept for the next call. Idle ones do not keep the process alive. */
interface Pool {
  dispatcher: Dispatcher;
  /** Also ends the sockets that are still connecting, which the dispatcher would leave. */
  closing: AbortController;
}

const LARGEST_REPLY_BYTES = 64 * 1024 * 1024;
const DROPPED = ['UND_ERR_SOCKET', 'ECONNRESET', 'EPIPE'];
const MAY_HAVE_WRITTEN = 'The forge may have made the change; running the command again finishes the job.';

export function basicAuthorization(username: string, password: string): string {
  return `Basic ${Buffer.from(`${username}:${password}`).toString('base64')}`;
}

function openPool({ proxy, authorities }: NetworkSettings): Pool {
  const closing = new AbortController();
  setMaxListeners(0, closing.signal);
  // The deadline of each call stands in for undici's own time-outs.
  const socket = { ca: authorities, signal: closing.signal, timeout: 0, autoSelectFamily: true };
  const limits = { headersTimeout: 0, bodyTimeout: 0, maxResponseSize: LARGEST_REPLY_BYTES };
  if (!proxy) return { closing, dispatcher: new Agent({ ...limits, connect: socket }) };
  const { origin, username, password } = proxy;
  const token = username ? basicAuthorization(percentDecoded(username), percentDecoded(password)) : undefined;
  const options = { ...limits, uri: origin, token, requestTls: socket, proxyTls: socket, proxyTunnel: false };
  return { closing, dispatcher: new ProxyAgent(options) };
}

async function exchange({ dispatcher }: Pool, { method, url, headers, body }: Call): Promise<Reply> {
  const reply = await dispatcher.request({
    origin: url.origin,
    path: url.pathname + url.search,
    method,
    headers,
    body,
  });
  return { status: reply.statusCode, header: (name) => reply.headers[name]?.toString(), text: await reply.body.text() };
}

export class Transport {
  private pool: Pool | undefined;

  constructor(
    private readonly network: NetworkSettings,
    readonly patience: Patience,
  ) {}

  send(call: Call): Promise<Reply> {
    return withDeadline(this.patience, async (deadline) => {
      const pool = (this.pool ??= openPool(this.network));
      deadline.addEventListener('abort', () => this.close(pool));
      try {
        return await exchange(pool, call).catch((error: unknown) => {
          // A server may close a kept connection just as it is used. Only a POST is unsafe to repeat.
          if (call.method === 'POST' || !DROPPED.includes(errorCode(error) ?? '')) throw error;
          return exchange(pool, call);
        });
      } catch (error) {
        if (!this.patience.signal?.aborted) {
          throw pool.closing.signal.aborted ? this.timedOut(call) : this.unreachable(call, error);
        }
        throw call.method === 'GET'
          ? interrupted()
          : new ReplantError('interrupted', MAY_HAVE_WRITTEN, EXIT.interrupted);
      }
    });
  }

  private close(pool: Pool): void {
    if (this.pool === pool) this.pool = undefined;
    pool.dispatcher.destroy().catch(() => undefined);
    pool.closing.abort();
  }

  private route({ url }: Call): string {
    const { proxy } = this.network;
    return proxy ? `${url.host} (through the proxy ${proxy.host})` : url.host;
  }

  private timedOut(call: Call): ForgeError {
    const hint = 'Try again later, or raise replant.forgeTimeout.';
    return new ForgeError(
      `${this.route(call)} timed out after ${count(this.patience.timeoutSeconds, 'second')}`,
      call.method === 'GET' ? hint : `${hint} ${MAY_HAVE_WRITTEN}`,
    );
  }

  /** Only codes are shown, since an error's own words may quote what the server sent. */
  private unreachable(call: Call, error: unknown): ForgeError {
    const route = this.route(call);
    const code = errorCode(error) ?? 'not valid HTTP';
    if (/CERT|SIGNATURE|ISSUER/.test(code)) {
      return new ForgeError(
        `the certificate of ${route} is not trusted (${code})`,
        "If a private authority signed it, name that authority's certificate in http.sslCAInfo.",
      );
    }
    const proxyStatus =
      error instanceof Error ? /^Proxy (?:response|Auth[\w ]+) \((\d+)\)/.exec(error.message)?.[1] : '';
    if (proxyStatus) {
      return new ForgeError(
        `the proxy ${this.network.proxy?.host} refused a connection to ${call.url.host} (HTTP ${proxyStatus})`,
        "Check the proxy's address and password in http.proxy or https_proxy.",
      );
    }
    if (code === 'UND_ERR_RES_EXCEEDED_MAX_SIZE') {
      return new ForgeError(`${route} sent a reply of more than 64 MiB`, 'Check replant.forge and replant.forgeUrl.');
    }
    const hint = 'Check the network, then try again.';
    const mayHaveWritten = call.method !== 'GET' && DROPPED.includes(code);
    return new ForgeError(
      `the connection to ${route} failed (${code})`,
      mayHaveWritten ? `${hint} ${MAY_HAVE_WRITTEN}` : hint,
    );
  }
}
