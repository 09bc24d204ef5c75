import type { Driver } from '@cairnfs/core';
import { browserEnvironment, type EngineOptions, openEngine } from '@cairnfs/engine';
import { IndexedDBStore } from '@cairnfs/store';

/** An engine on a volume in IndexedDB, in the calling thread. */
export function openInPlace(name: string, options: EngineOptions): Promise<Driver> {
  const store = new IndexedDBStore(name, { create: options.create });
  return openEngine(store, { ...options, environment: browserEnvironment() });
}
