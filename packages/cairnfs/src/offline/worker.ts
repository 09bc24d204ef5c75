/** The service worker's half of an offline app. */
import { relayReply } from '@cairnfs/bridge';
import type { Handler } from '@cairnfs/sw';
import { openInPlace } from '../in-place.ts';
import { createHandler } from '../serving/create-handler.ts';
import { decodeRefresh } from '../serving/protocol.ts';
import { loadRoutes, ROUTES } from '../serving/routes.ts';
import { Router } from '../serving/router.ts';
import { answer, type App, type Asking, type Clients, has } from './answer.ts';
import { decodeQuestion, nameOfApp } from './protocol.ts';
import { Updates } from './updates.ts';
import { Versions } from './versions.ts';

interface WorkerEvents {
  fetch: Event & Asking & { respondWith(response: Promise<Response>): void };
  message: MessageEvent<unknown> & { waitUntil(work: Promise<unknown>): void };
}

declare const self: {
  clients: Clients & { claim(): Promise<void> };
  addEventListener<K extends keyof WorkerEvents>(type: K, listener: (event: WorkerEvents[K]) => void): void;
};

/**
 * Makes the app's own service worker install the build that `cairnfs-manifest.json` lists, beside the worker's script,
 * and answer from it. Call it after the app's own `fetch` listeners are added, and before `serveRoutes`.
 *
 * @example
 * serveOffline(); // in sw.js
 * registerOffline({ scriptURL: '/sw.js' }); // in the page, from 'cairnfs/offline'
 */
export function serveOffline(): void {
  const base = new URL('./', location.href);
  let opening: Promise<App> | undefined;
  let opened: App | undefined;
  const forget = (): void => void (opening = opened = undefined);
  function open(): Promise<App> {
    if (opening) return opening;
    opening = openInPlace(nameOfApp(base), { onClose: forget }).then(
      (driver) => (opened = { base, versions: new Versions(driver), clients: self.clients }),
    );
    opening.catch(forget);
    return opening;
  }
  const updates = new Updates(base, open, () => self.clients.claim());

  // A route from `serve` hides the app's files under its prefix, as it does the web server's.
  const router = new Router(loadRoutes, createHandler);
  let routes: Promise<Handler[]>;
  const readRoutes = (): void => void (routes = router.reload().catch(() => []));
  readRoutes();
  new BroadcastChannel(ROUTES).addEventListener('message', readRoutes);

  async function respondTo(asking: Asking): Promise<Response> {
    const [handlers, app] = await Promise.all([routes, open().catch(() => undefined)]);
    const route = handlers.find((handler) => handler.match(asking));
    if (route) return route.handle(asking);
    return app ? answer(asking, app) : fetch(asking.request);
  }

  self.addEventListener('fetch', (event) => {
    const { request, clientId } = event;
    if (!['GET', 'HEAD'].includes(request.method) || !request.url.startsWith(base.href)) return;
    const relayed = relayReply(request, clientId);
    // What is known not to be the app's, such as a call to an API, does not pass through the worker.
    const version = request.mode === 'navigate' ? undefined : opened?.versions.peek(clientId);
    if (relayed || !version || has(version, request.url, base)) event.respondWith(relayed ?? respondTo(event));
  });

  self.addEventListener('message', (event) => {
    if (decodeRefresh(event.data)) readRoutes();
    const question = decodeQuestion(event.data);
    if (!question) return;
    event.stopImmediatePropagation();
    const { id }: Record<string, unknown> = Object(event.source);
    event.waitUntil(updates.hear(question, String(id), (status) => event.ports[0]?.postMessage(status)));
  });
}
