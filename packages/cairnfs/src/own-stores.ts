/**
 * The stores, for an app that makes its own. These are new bindings, so that the build can give them a file: if
 * `index.js` imported the engine's stores itself, esbuild would put them in every page's first load.
 */
import * as store from '@cairnfs/store';

/** A volume's records in IndexedDB. Wrap one to make a store of your own. */
export const IndexedDBStore: typeof store.IndexedDBStore = store.IndexedDBStore;
export type IndexedDBStore = store.IndexedDBStore;

/** A store in this thread's memory. */
export const MemoryStore: typeof store.MemoryStore = store.MemoryStore;
export type MemoryStore = store.MemoryStore;
