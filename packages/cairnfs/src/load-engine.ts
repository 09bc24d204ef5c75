import { describeError, fsError } from '@cairnfs/core';
import type { InThread } from './in-thread.ts';

/** Fetches the engine for this thread. By default it runs in a worker, so most pages never do. */
export async function loadEngine(): Promise<InThread> {
  try {
    return (await import('./in-thread.ts')).inThread;
  } catch (error) {
    if ('ServiceWorkerGlobalScope' in globalThis) {
      throw fsError('ENOSYS', { detail: "a service worker may not use import(); import openVolume from 'cairnfs/sw'" });
    }
    throw fsError('EIO', {
      detail: `the cairnfs engine failed to load: ${describeError(error)}; try again when online, or reload the page`,
    });
  }
}
