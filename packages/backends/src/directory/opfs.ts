import { fsError, invalidType, invalidValue, type Space } from '@cairnfs/core';
import type { Backend } from '../backend.ts';
import { treeBackend } from '../tree/driver.ts';
import { directoryTree, removeAll } from './tree.ts';

/** The options of `opfs`. */
export interface OpfsOptions {
  /** The directory to show, which is made if it is missing. Default: `'/'`. */
  root?: string | undefined;
}

/** Safari 16 has no `estimate`. Where no quota is named, there is as much room as a number can say. */
async function space(): Promise<Space> {
  const { quota = Number.MAX_SAFE_INTEGER, usage = 0 } = (await navigator.storage.estimate?.()) ?? {};
  return { total: quota, free: Math.max(quota - usage, 0), files: 0 };
}

/** The origin private file system, as ordinary files that other code can open too. */
export function opfs({ root = '/' }: OpfsOptions = {}): Backend {
  if (typeof root !== 'string') throw invalidType('options.root', 'of type string', root);
  const names = root.split('/').filter((name) => name !== '' && name !== '.');
  if (names.includes('..') || /[\\\0]/.test(root) || !root.isWellFormed()) {
    throw invalidValue('options.root', 'must be a path with no "..", backslash or NUL', root);
  }
  async function open({ readOnly }: { readOnly?: boolean | undefined }) {
    if (!globalThis.navigator?.storage?.getDirectory) {
      throw fsError('ENOTSUP', { detail: 'there is no origin private file system here; it needs HTTPS or localhost' });
    }
    let handle = await navigator.storage.getDirectory();
    for (const name of names) handle = await handle.getDirectoryHandle(name, { create: !readOnly });
    return directoryTree(handle, { id: `opfs /${names.join('/')}`, space, removeAll });
  }
  return treeBackend('opfs', open, { hasLinks: false });
}
