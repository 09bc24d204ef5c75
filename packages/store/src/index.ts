export { deleteDatabase, listDatabases } from './database.ts';
export { noteDataLoss } from './data-loss.ts';
export { IndexedDBStore, type IndexedDBStoreOptions } from './indexeddb.ts';
export { MemoryStore } from './memory.ts';
export * from './store.ts';
export { TRANSACTION_TIMEOUT_MS } from './time-limit.ts';
export type { Cipher } from './encryption/cipher.ts';
export { ENCRYPTED, encryptedCodec } from './encryption/codec.ts';
export { type Keyring, type Lock, newKeyring, unlock } from './encryption/lock.ts';
