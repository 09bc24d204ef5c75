import { describeError, fsError } from '@cairnfs/core';
import type { VolumeOptions } from './options.ts';

function started(start: () => Worker): Worker {
  try {
    return start();
  } catch (error) {
    const advice =
      'serve cairnfs-worker.js from this origin and give its URL as the `worker` option, or set that to false';
    throw fsError('EIO', { detail: `the cairnfs worker failed to start: ${describeError(error)}; ${advice}` });
  }
}

/** Starts the engine's worker, as the `worker` option says. */
export function startWorker(worker?: VolumeOptions['worker']): Worker {
  if (typeof worker === 'function') return started(worker);
  if (typeof worker === 'string' || worker instanceof URL) return started(() => new Worker(worker, { type: 'module' }));
  // Bundlers find the file only through this very text.
  return started(() => new Worker(new URL('./cairnfs-worker.js', import.meta.url), { type: 'module' }));
}

export function startSmallWorker(): Worker {
  return started(() => new Worker(new URL('./cairnfs-worker-small.js', import.meta.url), { type: 'module' }));
}
