/**
 * `cairnfs-sw.js`, the ready-made service worker. An app's own classic worker can load it too, and then keeps
 * its own life cycle and every request outside the prefix:
 *
 *     self.CAIRNFS_PREFIX = '/preview/'; importScripts('/cairnfs-sw.js');
 */
import { clientsClaim } from 'workbox-core';
import { runsOnly } from './serving/script.ts';
import { answerRoutes, serveRoutes, type WorkerScope } from './serving/worker.ts';

declare const self: WorkerScope & { CAIRNFS_PREFIX?: string | string[] };

async function install(): Promise<void> {
  // A page cannot look at a scope and register there in one step, so the app's worker may have come in between.
  if (!runsOnly(self.registration, new URL(location.href))) {
    throw new Error(`${location.href} will not replace the service worker at ${self.registration.scope}`);
  }
  // All its state is in storage, so a new version can take over at once.
  await self.skipWaiting();
}

if (self.CAIRNFS_PREFIX === undefined) {
  self.addEventListener('install', (event) => event.waitUntil(install()));
  clientsClaim();
  answerRoutes();
} else {
  serveRoutes(self.CAIRNFS_PREFIX);
}
