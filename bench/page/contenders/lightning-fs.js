import FS from '@isomorphic-git/lightning-fs';
import { patchWhole, treeCalls } from './plain-fs.js';

export async function open(name) {
  const fs = new FS(name).promises;
  await fs.stat('/');
  return { fs, ...treeCalls(fs), patch: patchWhole(fs), flush: () => fs.flush() };
}
