/**
 * `cairnfs-sw.js`, the ready-made service worker. An app's own classic worker can load it too, and then keeps
 * its own life cycle and every request outside the prefix:
 *
 *     self.CAIRNFS_PREFIX = '/preview/'; importScripts('/cairnfs-sw.js');
 */
import { clientsClaim } from 'workbox-core';
import { answerRoutes, serveRoutes, type WorkerScope } from './serving/worker.ts';

declare const self: WorkerScope & { CAIRNFS_PREFIX?: string | string[] };

if (self.CAIRNFS_PREFIX === undefined) {
  // All its state is in storage, so a new version can take over at once.
  self.addEventListener('install', () => void self.skipWaiting());
  clientsClaim();
  answerRoutes();
} else {
  serveRoutes(self.CAIRNFS_PREFIX);
}
