/** What a sample that runs in a service worker may use without declaring it. */
import type { PrecacheEntry } from 'workbox-precaching';

declare global {
  function compile(source: string): string;

  /** TypeScript gives `self` the type of any worker's. */
  interface WorkerGlobalScopeEventMap {
    fetch: FetchEvent;
  }

  interface WorkerGlobalScope {
    CAIRNFS_PREFIX: string | string[];
    __WB_MANIFEST: PrecacheEntry[];
  }
}
