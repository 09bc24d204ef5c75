/** The life cycle of the ready-made service workers. */
import { clientsClaim } from 'workbox-core';
import { runsOnly } from './script.ts';
import { answerRoutes, type Fallback, parsePrefixes, type WorkerScope } from './worker.ts';

declare const self: WorkerScope & { CAIRNFS_PREFIX?: string | string[] };

async function install(): Promise<void> {
  // A page cannot look at a scope and register there in one step, so the app's worker may have come in between.
  if (!runsOnly(self.registration, new URL(location.href))) {
    throw new Error(`${location.href} will not replace the service worker at ${self.registration.scope}`);
  }
  // All its state is in storage, so a new version can take over at once.
  await self.skipWaiting();
}

/** Starts a worker of its own, or joins the app's if that has set `CAIRNFS_PREFIX`. */
export function startWorker(fallback?: Fallback): void {
  if (self.CAIRNFS_PREFIX !== undefined)
    return answerRoutes({ prefixes: parsePrefixes(self.CAIRNFS_PREFIX), fallback });
  self.addEventListener('install', (event) => event.waitUntil(install()));
  clientsClaim();
  answerRoutes({ fallback });
}
