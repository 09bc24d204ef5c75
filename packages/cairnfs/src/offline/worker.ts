/** The service worker's half of an offline app. */
import { passToNetwork, watchLifetime } from '@cairnfs/sw';
import { openInPlace } from '../in-place.ts';
import { Patience } from '../serving/patience.ts';
import { kept } from '../serving/reopening.ts';
import type { Fallback, Fetching } from '../serving/worker.ts';
import { answer, type App, has } from './answer.ts';
import type { Clients } from './parent.ts';
import { decodeQuestion, nameOfApp } from './protocol.ts';
import { Updates } from './updates.ts';
import { Versions } from './versions.ts';

interface WorkerEvents {
  fetch: Fetching;
  message: MessageEvent<unknown> & { waitUntil(work: Promise<unknown>): void };
}

declare const self: {
  clients: Clients & { claim(): Promise<void> };
  addEventListener<K extends keyof WorkerEvents>(type: K, listener: (event: WorkerEvents[K]) => void): void;
};

/** Installs and updates the app beside this script. Returns the function that answers its requests. */
export function keepApp(): Fallback {
  const base = new URL('./', location.href);
  watchLifetime();
  let opened: App | undefined;
  const open = kept(async (forget): Promise<App> => {
    const onClose = (): void => {
      opened = undefined;
      forget();
    };
    const driver = await openInPlace(nameOfApp(base), { onClose });
    return (opened = { base, versions: new Versions(driver), clients: self.clients });
  });
  const patience = new Patience();
  /** Whether storage says in time which version a client has. A failure counts, since it keeps nobody waiting. */
  const canPlace = async (client: string): Promise<boolean> =>
    !patience.isSpent &&
    patience.allows(open().then(({ versions }) => Promise.all([versions.of(client), versions.current()])));
  const updates = new Updates(base, open, () => self.clients.claim());

  self.addEventListener('message', (event) => {
    const question = decodeQuestion(event.data);
    if (!question) return;
    event.stopImmediatePropagation();
    const { id }: Record<string, unknown> = Object(event.source);
    event.waitUntil(updates.hear(question, String(id), (status) => event.ports[0]?.postMessage(status)));
  });

  return (event) => {
    const { request, clientId } = event;
    if (!['GET', 'HEAD'].includes(request.method) || !request.url.startsWith(base.href)) return undefined;
    // What is known not to be the app's, such as a call to an API, does not pass through the worker.
    const version = request.mode === 'navigate' ? undefined : opened?.versions.peek(clientId);
    if (version && !has(version, request.url, base)) return undefined;
    const fromApp = (): Promise<Response> =>
      open().then(
        (app) => answer(event, app),
        () => passToNetwork(request, event),
      );
    if (version) return fromApp();
    // With no network there is nothing to lose by waiting for storage, which has a limit of its own.
    return canPlace(clientId).then((can) => (can ? fromApp() : passToNetwork(request, event).catch(fromApp)));
  };
}

/** The installed build, for the service worker itself, whose own requests pass through no service worker. */
export interface OfflineFiles {
  /** Gets a file from the version that an open page has, or the current one, or else from the network. */
  fetch(url: string | URL): Promise<Response>;
}

/**
 * Makes the app's own service worker install the build that `cairnfs-manifest.json` lists, beside the worker's script,
 * and answer from it. Call it last: after `serveRoutes`, and after the app's own `fetch` listeners are added.
 *
 * @example
 * serveOffline(); // in sw.js
 * registerOffline({ scriptURL: '/sw.js' }); // in the page, from 'cairnfs/offline'
 */
export function serveOffline(): OfflineFiles {
  const respondTo = keepApp();
  self.addEventListener('fetch', (event) => {
    const response = respondTo(event);
    if (response) event.respondWith(response);
  });
  return {
    async fetch(url) {
      const request = new Request(url);
      return respondTo({ request, clientId: '', resultingClientId: '', respondWith() {} }) ?? fetch(request);
    },
  };
}
