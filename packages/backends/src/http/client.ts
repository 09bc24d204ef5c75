/** Requests to the server: a few at a time, each given up when it falls silent, with failures as system errors. */

import { type Bytes, describeError, type ErrorCode, fsError } from '@cairnfs/core';

export interface ClientOptions {
  fetch: (url: string, init: RequestInit) => Promise<Response>;
  timeout: number;
  connections: number;
}

export interface Reply {
  response: Response;
  /** Reads the body, and stops once it has more than `limit` bytes. A body that is not asked for is not downloaded. */
  body(limit?: number): Promise<Bytes>;
}

const CODES: Record<number, ErrorCode> = { 401: 'EACCES', 403: 'EACCES', 404: 'ENOENT', 410: 'ENOENT' };
const MAX_TIMER_MS = 2 ** 31 - 1;

export class Client {
  readonly #options: ClientOptions;
  readonly #waiting = new Set<() => void>();
  #active = 0;

  constructor(options: ClientOptions) {
    this.#options = options;
  }

  /** Lends `use` an answer of 200, or to a `range` also one of 206 or 416. */
  async get<T>(url: URL, range: string | undefined, use: (reply: Reply) => Promise<T>): Promise<T> {
    if (this.#active < this.#options.connections) this.#active++;
    else await new Promise<void>((resolve) => this.#waiting.add(resolve));
    const controller = new AbortController();
    try {
      return await use(await this.#send(url, range, controller.signal));
    } finally {
      controller.abort();
      const [next] = this.#waiting;
      if (next && this.#waiting.delete(next)) next();
      else this.#active--;
    }
  }

  async #send(url: URL, range: string | undefined, signal: AbortSignal): Promise<Reply> {
    const { fetch } = this.#options;
    // A browser's cache can put a range together from parts of different ages.
    const init: RequestInit = range
      ? { headers: { Range: `bytes=${range}` }, cache: 'no-store' }
      : { cache: 'no-cache' };
    const response = await this.#within(url, 'could not be fetched', () => fetch(url.href, { ...init, signal }));
    const { status } = response;
    if (!(range ? [200, 204, 206, 416] : [200, 203, 204]).includes(status)) {
      throw fsError(CODES[status] ?? 'EIO', { detail: `the server answered ${status} for ${url.href}` });
    }
    return { response, body: (limit = Infinity) => this.#gather(url, response, limit) };
  }

  async #gather(url: URL, { body }: Response, limit: number): Promise<Bytes> {
    const reader = body?.getReader();
    const chunks: Bytes[] = [];
    let length = 0;
    while (length <= limit) {
      const next = await this.#within(url, `broke off after ${length} bytes`, async () => reader?.read());
      if (!next?.value) break;
      chunks.push(next.value);
      length += next.value.length;
    }
    const bytes = new Uint8Array(length);
    for (let chunk = chunks.pop(); chunk; chunk = chunks.pop()) bytes.set(chunk, (length -= chunk.length));
    return bytes;
  }

  async #within<T>(url: URL, failure: string, step: () => Promise<T>): Promise<T> {
    const { timeout } = this.#options;
    let timer: ReturnType<typeof setTimeout> | undefined;
    const silence = new Promise<never>((_resolve, reject) => {
      timer = setTimeout(() => reject(new Error(`nothing came for ${timeout} ms`)), Math.min(timeout, MAX_TIMER_MS));
    });
    try {
      return await Promise.race([step(), silence]);
    } catch (error) {
      throw fsError('EIO', { detail: `${url.href} ${failure}: ${describeError(error)}` });
    } finally {
      clearTimeout(timer);
    }
  }
}
