/** The service worker's half of `serve`. */
import { relayReply } from '@cairnfs/bridge';
import { describeError } from '@cairnfs/core';
import { type Hooks, isUnderPrefix, parseHooks, parsePrefix, watchLifetime } from '@cairnfs/sw';
import { createHandler } from './create-handler.ts';
import { lockVolume } from './engines.ts';
import { dataKeys } from './keys.ts';
import { decodeRefresh, type Refresh, type Reply } from './protocol.ts';
import { Router } from './router.ts';
import { loadRoutes, ROUTES } from './routes.ts';

interface Extendable {
  waitUntil(work: Promise<unknown>): void;
}

/** What is used of a `FetchEvent`. */
export interface Fetching {
  request: Request;
  clientId: string;
  resultingClientId: string;
  respondWith(response: Promise<Response>): void;
}

/** The response to a request that has no route, or nothing to leave it to the network. */
export type Fallback = (event: Fetching) => Promise<Response> | undefined;

interface WorkerEvents {
  install: Extendable;
  fetch: Fetching;
  message: MessageEvent<unknown> & Extendable;
}

/** What is used of `ServiceWorkerGlobalScope`, whose declarations cannot be loaded beside the DOM's. */
export interface WorkerScope {
  registration: ServiceWorkerRegistration;
  clients: { claim(): Promise<void> };
  skipWaiting(): Promise<void>;
  addEventListener<K extends keyof WorkerEvents>(type: K, listener: (event: WorkerEvents[K]) => void): void;
}

declare const self: WorkerScope;

interface Answering {
  prefixes?: URL[];
  hooks?: Hooks;
  fallback?: Fallback | undefined;
}

export function parsePrefixes(prefix: string | readonly string[]): URL[] {
  return [prefix].flat().map((each) => parsePrefix(each, location.href));
}

/** Answers the stored routes: those under `prefixes`, or all of them. */
export function answerRoutes({ prefixes, hooks, fallback }: Answering): void {
  watchLifetime();
  const within = prefixes ?? [new URL('/', location.href)];
  const router = new Router(loadRoutes, ({ id: _id, ...route }) => createHandler({ ...route, ...hooks }));
  void router.reload();
  // `serve` waits for the workers that its page uses. This tells the origin's other workers.
  new BroadcastChannel(ROUTES).addEventListener('message', ({ data }) => {
    const { locked }: Record<string, unknown> = Object(data);
    if (typeof locked === 'string') lockVolume(locked);
    else void router.reload();
  });

  async function reply({ claim, unlock, relayOnly }: Refresh): Promise<Reply> {
    if (unlock) dataKeys.set(unlock.volume, { dataKey: unlock.dataKey });
    try {
      await Promise.all([!relayOnly && router.reload(), claim && self.clients.claim()]);
      return { prefixes: prefixes?.map(String) };
    } catch (error) {
      return { error: describeError(error) };
    }
  }

  self.addEventListener('fetch', (event) => {
    const relayed = relayReply(event.request, event.clientId);
    if (relayed) return event.respondWith(relayed);
    const url = new URL(event.request.url);
    const response = within.some((prefix) => isUnderPrefix(url, prefix))
      ? router.route(event.request, event, () => fallback?.(event))
      : fallback?.(event);
    if (response) event.respondWith(response);
  });

  self.addEventListener('message', (event) => {
    const message = decodeRefresh(event.data);
    const [port] = event.ports;
    if (!message || !port) return;
    // The app's listeners might take the port for one of theirs, and answer on it.
    event.stopImmediatePropagation();
    event.waitUntil(reply(message).then((result) => port.postMessage(result)));
  });
}

/**
 * Makes the app's own service worker answer the routes that `serve` stores under `prefix`. Call it at the top of
 * the script, before other listeners are added. It also relays blocking calls, which is all that it does for `[]`.
 * Other requests are never touched. `hooks` apply to each of the routes.
 *
 * @example
 * serveRoutes('/preview/'); // in sw.js
 * await serve(volume, { prefix: '/preview/', scriptURL: '/sw.js' }); // in the page
 */
export function serveRoutes(prefix: string | readonly string[], hooks: Hooks = {}): void {
  answerRoutes({ prefixes: parsePrefixes(prefix), hooks: parseHooks(hooks) });
}
