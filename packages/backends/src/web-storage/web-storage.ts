import { invalidType } from '@cairnfs/core';
import { type Backend, defineBackend } from '../backend.ts';
import type { StorageLike } from './items.ts';
import { openWebStorage } from './open.ts';

/** The options of `webStorage`. */
export interface WebStorageOptions {
  /** Tells apart several filesystems in one storage. Its items' names start with `cairnfs:NAME:`. Default: `'fs'`. */
  name?: string | undefined;
}

const METHODS = ['key', 'getItem', 'setItem', 'removeItem'] as const;

/** A filesystem in `localStorage`, `sessionStorage` or any other `Storage`. It leaves the other items alone. */
export function webStorage(storage: StorageLike, { name = 'fs' }: WebStorageOptions = {}): Backend {
  if (typeof storage?.length !== 'number' || METHODS.some((method) => typeof storage[method] !== 'function')) {
    throw invalidType('storage', 'a Storage, such as localStorage', storage);
  }
  if (typeof name !== 'string') throw invalidType('options.name', 'of type string', name);
  return defineBackend('webStorage', (options) => openWebStorage(storage, name, options), { confines: true });
}
