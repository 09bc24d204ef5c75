import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join, sep } from 'node:path';
import { lookup } from 'mrmime';
import { browserName } from './browser-name.ts';
import { STOP_LISTENER } from './webkit-workers.ts';

/** A body, whose type follows from the path's extension, or a function that writes the whole response. */
export type Route = string | Uint8Array | ((request: IncomingMessage, response: ServerResponse) => unknown);

/** Tests that share a browser must not share an origin, so no port is given out twice. */
const usedPorts = new Set<number>();

/** A static web server on a free loopback port. The browser may cache nothing from it, so stopped means gone. */
export class TestServer {
  /** Sent with every response. Add to it for a CSP or for cross-origin isolation. */
  readonly headers: Record<string, string> = { 'Cache-Control': 'no-store' };
  /** The path of every request so far. */
  readonly requests: string[] = [];
  readonly #routes = new Map<string, { route: Route; headers: Record<string, string> }>();
  readonly #folders: { prefix: string; folder: string }[] = [];
  #port = 0;
  readonly #server = createServer((request, response) => {
    this.#answer(request, response).catch((error) => {
      if (!response.headersSent) response.writeHead(500);
      response.end(String(error));
    });
  });

  get origin(): string {
    return `http://127.0.0.1:${this.#port}`;
  }

  url(path = '/'): string {
    return this.origin + path;
  }

  /** Answers one path, ahead of any folder and in place of an earlier route. */
  route(path: string, route: Route, headers: Record<string, string> = {}): void {
    this.#routes.set(path, { route, headers });
  }

  /** Serves a folder under a prefix that ends in a slash. Later folders are tried first. */
  mount(prefix: string, folder: string): void {
    this.#folders.unshift({ prefix, folder });
  }

  /** Starts listening; after `stop`, on the same port as before. */
  async start(): Promise<void> {
    await once(this.#server.listen(this.#port, '127.0.0.1'), 'listening');
    const { port } = this.#server.address() as AddressInfo;
    if (port !== this.#port && usedPorts.has(port)) return this.stop().then(() => this.start());
    usedPorts.add((this.#port = port));
  }

  /** Drops every connection and refuses new ones. */
  async stop(): Promise<void> {
    if (!this.#server.listening) return;
    const closed = once(this.#server.close(), 'close');
    this.#server.closeAllConnections();
    await closed;
  }

  async #answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const path = decodeURIComponent(new URL(this.url(request.url)).pathname);
    const name = path.endsWith('/') ? `${path}index.html` : path;
    this.requests.push(path);
    const { route, headers } = this.#routes.get(path) ?? { route: await this.#read(name), headers: {} };
    for (const [key, value] of Object.entries({ ...this.headers, ...headers })) response.setHeader(key, value);

    if (typeof route === 'function') {
      await route(request, response);
    } else if (route === undefined) {
      response.writeHead(404, { 'Content-Type': 'text/plain' }).end('Not on the test server');
    } else {
      if (!response.hasHeader('Content-Type')) {
        response.setHeader('Content-Type', lookup(name) ?? 'application/octet-stream');
      }
      const isWebKitWorker = browserName === 'webkit' && 'service-worker' in request.headers;
      response.end(isWebKitWorker ? Buffer.from(route) + STOP_LISTENER : route);
    }
  }

  async #read(path: string): Promise<Uint8Array | undefined> {
    for (const { prefix, folder } of this.#folders) {
      const file = join(folder, path.slice(prefix.length));
      if (!path.startsWith(prefix) || !file.startsWith(join(folder, sep))) continue;
      const body = await readFile(file).catch(() => undefined);
      if (body) return body;
    }
    return undefined;
  }
}
