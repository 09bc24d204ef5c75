import { configureSingle, promises } from '@zenfs/core';
import { IndexedDB } from '@zenfs/dom';
import { nodeCalls } from './plain-fs.js';

export async function open(name) {
  await configureSingle({ backend: IndexedDB, storeName: name });
  return { fs: promises, ...nodeCalls(promises) };
}
