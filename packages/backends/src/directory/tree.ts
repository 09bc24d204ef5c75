/** A tree on the handles of the File System API. No handle is kept, since another program may move or remove anything. */

import { fsError } from '@cairnfs/core';
import { withLock } from '../lock-wait.ts';
import { lastName } from '../tree/files.ts';
import type { Tree, TreeEntry } from '../tree/tree.ts';

interface Entry extends TreeEntry {
  handle: FileSystemHandle;
  /** The content that `size` and `mtimeMs` describe. It becomes unreadable when the file changes. */
  file?: File;
}

interface Movable {
  move?(parent: FileSystemDirectoryHandle, name: string): Promise<void>;
}

/** How browsers say that they do not move this kind of entry, not in this place, or not onto another. */
const CANNOT_MOVE = ['NotSupportedError', 'InvalidModificationError', 'NotAllowedError', 'SecurityError', 'TypeError'];
/** One folder can be reached through many handles, which have no name that tabs could agree on. */
const LOCK = 'cairnfs-directories';
const SMALL_BYTES = 16 * 1024;

const nameOf = (error: unknown): string => (Object(error) as Error).name;
const folder = ({ handle }: Entry): FileSystemDirectoryHandle => handle as FileSystemDirectoryHandle;
const fileOf = ({ handle }: Entry): Promise<File> => (handle as FileSystemFileHandle).getFile();
const entryOf = (handle: FileSystemHandle): Entry => ({ type: handle.kind, handle });

/** A name with bytes that are not UTF-8 would get U+FFFD in their place, and so stand for other names too. */
async function withName<T>(path: string, use: (name: string) => Promise<T>): Promise<T> {
  const name = lastName(path);
  try {
    if (name.isWellFormed()) return await use(name);
  } catch (error) {
    if (nameOf(error) !== 'TypeError') throw error;
  }
  throw fsError('EINVAL', { detail: `the browser does not allow the name ${JSON.stringify(name)}` });
}

async function lookup(path: string, parent: Entry): Promise<Entry | undefined> {
  const name = lastName(path);
  if (!name.isWellFormed()) return undefined;
  try {
    return await folder(parent)
      .getFileHandle(name)
      .then(entryOf, async (error: unknown) => {
        if (nameOf(error) !== 'TypeMismatchError') throw error;
        return entryOf(await folder(parent).getDirectoryHandle(name));
      });
  } catch (error) {
    if (['NotFoundError', 'TypeError'].includes(nameOf(error))) return undefined;
    throw error;
  }
}

async function list(_path: string, directory: Entry): Promise<[string, FileSystemHandleKind][]> {
  const listing: [string, FileSystemHandleKind][] = [];
  for await (const [name, { kind }] of folder(directory).entries()) listing.push([name, kind]);
  return listing;
}

/** The browser writes to a file of its own, which takes the old one's place at `close`. */
async function replace(handle: FileSystemFileHandle, content: Blob): Promise<void> {
  if (!handle.createWritable) throw fsError('ENOTSUP', { detail: 'this browser has no createWritable' });
  const stream = await handle.createWritable();
  try {
    // A quota that runs out in mid-write is now and then reported by Chromium as another error, so the room is taken first.
    if (content.size > SMALL_BYTES) await stream.truncate(content.size);
    if (content.size > 0) await stream.write(content);
    await stream.close();
  } catch (error) {
    await stream.abort().catch(() => {});
    throw error;
  }
}

async function write(path: string, content: Blob, parent: Entry): Promise<void> {
  const old = await lookup(path, parent);
  if (old?.type === 'directory') throw fsError('EISDIR');
  if (old) return replace(old.handle as FileSystemFileHandle, content);
  const handle = await withName(path, (name) => folder(parent).getFileHandle(name, { create: true }));
  if (content.size === 0) return;
  await replace(handle, content).catch(async (error: unknown) => {
    await remove(path, parent).catch(() => {});
    throw error;
  });
}

async function remove(path: string, parent: Entry, recursive = false): Promise<void> {
  try {
    await folder(parent).removeEntry(lastName(path), { recursive });
  } catch (error) {
    if (nameOf(error) !== 'InvalidModificationError') throw error;
    throw fsError('ENOTEMPTY', { detail: 'it may hold a name that the browser hides, such as aux.js or notes~' });
  }
}

/** It also takes the names that the browser hides, so it is only for a tree that has none. */
export const removeAll = (path: string, parent: Entry): Promise<void> => remove(path, parent, true);

async function move(_path: string, dest: string, { handle }: Entry, destParent: Entry): Promise<boolean> {
  const movable = handle as Movable;
  if (!movable.move || !dest.isWellFormed()) return false;
  try {
    await movable.move(folder(destParent), lastName(dest));
    return true;
  } catch (error) {
    if (CANNOT_MOVE.includes(nameOf(error))) return false;
    throw error;
  }
}

export function directoryTree(root: FileSystemDirectoryHandle, more: Pick<Tree<Entry>, 'id' | 'space' | 'removeAll'>) {
  const locks = globalThis.navigator?.locks;
  const tree: Tree<Entry> = {
    ...more,
    root: entryOf(root),
    lookup,
    list,
    async inspect(_path, entry) {
      const file = await fileOf(entry);
      return { ...entry, file, size: file.size, mtimeMs: file.lastModified };
    },
    async read(_path, start, end, entry) {
      const file = entry.file ?? (await fileOf(entry));
      return file.slice(start, Math.min(end, file.size));
    },
    write,
    mkdir: (path, parent) => withName(path, (name) => folder(parent).getDirectoryHandle(name, { create: true })),
    remove,
    move,
    lock: async (mode, request) => (locks ? withLock(locks, LOCK, mode, request) : request()),
  };
  return tree;
}
