/**
 * Runs before the ready-made worker adds its listeners, which on waking would send the app's files to the network.
 * So what that worker answers below the app's base is answered here: blocking calls, and the routes of `serve`,
 * which hide the app's files under their prefix as they do the web server's.
 */
import { relayReply } from '@cairnfs/bridge';
import type { Handler } from '@cairnfs/sw';
import { createHandler } from '../serving/create-handler.ts';
import { decodeRefresh } from '../serving/protocol.ts';
import { Router } from '../serving/router.ts';
import { loadRoutes, ROUTES } from '../serving/routes.ts';
import type { WorkerScope } from '../serving/worker.ts';
import { keepApp } from './worker.ts';

declare const self: WorkerScope;

const router = new Router(loadRoutes, ({ id: _id, ...route }) => createHandler(route));
let routes: Promise<Handler[]>;
const readRoutes = (): void => void (routes = router.reload().catch(() => []));

readRoutes();
new BroadcastChannel(ROUTES).addEventListener('message', readRoutes);
self.addEventListener('message', ({ data }) => decodeRefresh(data) && readRoutes());
self.addEventListener('fetch', (event) => {
  const relayed = relayReply(event.request, event.clientId);
  if (relayed) event.respondWith(relayed);
});
keepApp(async (asking) => (await routes).find((handler) => handler.match(asking))?.handle(asking));
