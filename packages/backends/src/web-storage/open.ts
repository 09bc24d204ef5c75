import { type Driver, nameFromText } from '@cairnfs/core';
import { browserEnvironment, type EngineOptions, openEngine, openMirror } from '@cairnfs/engine';
import type { BackendOptions } from '../backend.ts';
import { SharedWebStore } from './between-tabs.ts';
import { Items, type StorageLike } from './items.ts';
import { WebStore } from './store.ts';

/** A checkpoint needs room for a second copy of the journal, and the history is never given back. */
const LIMITS = { journalBytes: 16 * 1024, journalEntries: 32, historyBytes: 4 * 1024 };
/** What browsers allow an origin in each kind of web storage, in characters. None of them can be asked. */
const QUOTA = 5 * 1024 * 1024;

function isLocalStorage(storage: StorageLike): boolean {
  try {
    return storage === globalThis.localStorage;
  } catch {
    return false;
  }
}

function usageOf(storage: StorageLike): number {
  const all = new Items(storage, '');
  return all.names().reduce((sum, name) => sum + name.length + (all.get(name)?.length ?? 0), 0);
}

/** Starts an engine on the items of `storage` that belong to `name`. */
export async function openWebStorage(
  storage: StorageLike,
  name: string,
  { sync, ...options }: EngineOptions & BackendOptions = {},
): Promise<Driver> {
  const prefix = `cairnfs:${encodeURIComponent(nameFromText(name))}:`;
  const store = new WebStore(new Items(storage, prefix));
  const isNative = 'document' in globalThis && typeof Storage === 'function' && storage instanceof Storage;
  const locks = isNative && isLocalStorage(storage) && (navigator.locks as LockManager | undefined);
  const quota = async () => ({ quota: QUOTA, usage: usageOf(storage) });
  const engine = await (sync ? openMirror : openEngine)(locks ? new SharedWebStore(store, locks, prefix) : store, {
    ...options,
    limits: LIMITS,
    // A duplicated tab has a copy of `sessionStorage`, and so another volume with the same id. A lease would not do.
    ...(isNative && { environment: { ...browserEnvironment(), leases: Boolean(locks), quota } }),
  });
  // The engine keeps no reserve for a small volume, but here other items may fill the storage.
  if (!options.readOnly) await store.room.reserve().catch(() => {});
  return engine;
}
