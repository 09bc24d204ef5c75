import type { Driver } from '@cairnfs/core';
import { browserEnvironment, type EngineOptions, openEngine } from '@cairnfs/engine';
import { IndexedDBStore, type IndexedDBStoreOptions } from '@cairnfs/store';
import type { OpenEngine } from './open-engine.ts';

/** An engine on a volume in IndexedDB, in the calling thread. */
export function openInPlace(
  name: string,
  options: EngineOptions & IndexedDBStoreOptions,
  open: OpenEngine = openEngine,
): Promise<Driver> {
  const store = new IndexedDBStore(name, options);
  return open(store, { ...options, environment: browserEnvironment() });
}
