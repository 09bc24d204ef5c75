import { fsError, invalidType } from '@cairnfs/core';
import type { Backend } from '../backend.ts';
import { treeBackend } from '../tree/driver.ts';
import { directoryTree } from './tree.ts';

interface Guarded {
  queryPermission?(options: { mode: 'read' }): Promise<PermissionState>;
}

/** A folder from `showDirectoryPicker()` or a drop, or a directory of the origin private file system. */
export function directory(handle: FileSystemDirectoryHandle): Backend {
  if (handle?.kind !== 'directory' || typeof handle.getFileHandle !== 'function') {
    throw invalidType('handle', 'a FileSystemDirectoryHandle', handle);
  }
  async function open() {
    // Asking takes a click, so that is left to the app.
    if (((await (handle as Guarded).queryPermission?.({ mode: 'read' })) ?? 'granted') !== 'granted') {
      throw fsError('EACCES', { detail: 'the folder may not be read: call its requestPermission() after a click' });
    }
    // A folder that is gone would otherwise pass for an empty one.
    await handle.entries().next();
    // Chromium hides some names of a local folder. With no `removeAll`, a copy followed by `rm -r` cannot delete them.
    return directoryTree(handle, {});
  }
  return treeBackend('directory', open, { hasLinks: false });
}
