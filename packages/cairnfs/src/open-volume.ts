/** The `openVolume` of `cairnfs`, which starts a worker where it can, and loads the engine where it cannot. */

import { withPageCache } from '@cairnfs/bridge';
import type { Driver, DriverEvents } from '@cairnfs/core';
import { loadHost } from './confinement/load-host.ts';
import { hosting } from './confinement/shares.ts';
import { connectWorker } from './connect-worker.ts';
import { inTurn, withEngine } from './engine-slot.ts';
import { loadAdapter } from './load-adapter.ts';
import { loadEngine } from './load-engine.ts';
import { openHandle } from './opening.ts';
import type { VolumeOptions } from './options.ts';
import { keepWorkersAlive } from './serving/keep-alive.ts';
import type { Volume } from './volume.ts';

function openDriver(name: string, options: VolumeOptions, events: DriverEvents): Promise<Driver> {
  const { store = 'indexeddb', worker, ...rest } = options;
  // A service worker cannot start workers.
  const hasNoWorker = worker === false || (worker === undefined && typeof Worker === 'undefined');
  if (store !== 'indexeddb' || rest.sync === 'mirror' || hasNoWorker) {
    return withEngine(name, loadEngine, (engine) => engine.open(name, options, events));
  }
  return inTurn(name, () => withPageCache((own) => connectWorker(name, { ...rest, worker }, own), events));
}

/** Opens the volume called `name`, and creates it if there is none. Each call gives an independent handle. */
export function openVolume(name: string, options?: VolumeOptions): Promise<Volume> {
  hosting.load ??= loadHost;
  // A service worker may serve this volume with `createHandler`, which has no other code in the page.
  keepWorkersAlive();
  return openHandle(name, options, openDriver, loadAdapter);
}
