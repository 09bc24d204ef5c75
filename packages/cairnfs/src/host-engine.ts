/** What a dedicated worker does: it runs one handle's engine. */

import { hostDriver } from '@cairnfs/bridge';
import type { Driver } from '@cairnfs/core';
import { browserEnvironment, type EngineOptions, type Environment } from '@cairnfs/engine';
import { IndexedDBStore, type Store } from '@cairnfs/store';
import { readOptions, requireName, type VolumeOptions } from './options.ts';

type Open = (store: Store, options: EngineOptions & { environment: Environment }) => Promise<Driver>;

export function hostEngine(choose: (options: VolumeOptions) => Open): void {
  // No stack crosses the bridge, and making them is most of what a failed lookup costs.
  Object.assign(Error, { stackTraceLimit: 0 });

  hostDriver(self as unknown as MessagePort, (settings, events) => {
    const { name, options: given, mustExist } = Object(settings) as Record<string, unknown>;
    const { options, engine } = readOptions(given);
    const create = mustExist !== true;
    const store = new IndexedDBStore(requireName(name), { create, transactionTimeout: options.transactionTimeout });
    return choose(options)(store, { ...engine, ...events, create, environment: browserEnvironment() });
  });
}
