export { deleteDatabase, listDatabases } from './database.ts';
export { IndexedDBStore } from './indexeddb.ts';
export { MemoryStore } from './memory.ts';
export * from './store.ts';
