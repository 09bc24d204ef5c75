/** Opening, reading and writing. Every write hands the tree a file's whole new content, and so is all or nothing. */

import {
  type Bytes,
  COPYFILE_EXCL,
  COPYFILE_FICLONE_FORCE,
  fileTooLarge,
  fsError,
  MAX_READ_FILE_BYTES,
  O_ACCMODE,
  O_APPEND,
  O_CREAT,
  O_DIRECTORY,
  O_EXCL,
  O_NOFOLLOW,
  O_RDONLY,
  O_RDWR,
  O_TRUNC,
  O_WRONLY,
} from '@cairnfs/core';
import { type Descriptor, type Descriptors, nodeOf } from './descriptors.ts';
import { during } from './failures.ts';
import { bytesOf, type Files, isBlob, type Node, type Spot } from './files.ts';
import { isNamed, locate, resolve } from './lookup.ts';
import type { Operation } from './operation.ts';
import { resized, spliced, Staged } from './splice.ts';

const allows = (flags: number, access: number): boolean => [access, O_RDWR].includes(flags & O_ACCMODE);

/** Makes the checks of `open`, and changes nothing. */
async function findToOpen(files: Files, path: string, flags: number): Promise<Spot> {
  const creates = (flags & O_CREAT) !== 0;
  if (creates && flags & O_DIRECTORY) throw fsError('EINVAL');
  const found = await (creates
    ? locate(files, path, !(flags & (O_EXCL | O_NOFOLLOW)))
    : resolve(files, path, !(flags & O_NOFOLLOW)));
  const type = found.entry?.type;
  const writes = (flags & (O_ACCMODE | O_TRUNC)) !== 0;
  if (creates && found.slash && isNamed(found)) throw fsError('EISDIR');
  if (creates && type && flags & O_EXCL) throw fsError('EEXIST');
  if (flags & O_DIRECTORY && type !== 'directory') throw fsError('ENOTDIR');
  if (type === 'symlink') throw fsError('ELOOP');
  if (type === 'directory' && (writes || creates)) throw fsError('EISDIR');
  if (writes || !type) files.requireWritable();
  return found;
}

async function openNode(files: Files, path: string, flags: number): Promise<Node> {
  const spot = await findToOpen(files, path, flags);
  if (spot.entry && !(flags & O_TRUNC)) return spot as Node;
  await files.write(spot, new Blob());
  return files.again(spot);
}

export const open: Operation<'open'> = async (files, { path, flags }, descriptors) => {
  descriptors.requireRoom();
  const pinned = await files.inspect(await openNode(files, path, flags));
  return descriptors.add({ flags, position: 0, path: pinned.path, pinned });
};

export const stage: Operation<'stage'> = async (files, _request, descriptors) => {
  files.requireWritable();
  return descriptors.add({ flags: O_RDWR, position: 0, staged: new Staged() });
};

export async function readNode(files: Files, node: Node, start = 0, length = Infinity): Promise<Bytes> {
  const { type, size = 0 } = node.entry;
  if (type === 'directory') throw fsError('EISDIR');
  if (length === Infinity && size > MAX_READ_FILE_BYTES) throw fileTooLarge(size);
  const content = await files.read(node, start, length);
  // The size may not have been known.
  if (isBlob(content) && content.size > MAX_READ_FILE_BYTES) throw fileTooLarge(content.size);
  return bytesOf(content);
}

export const read: Operation<'read'> = async (files, { fd, length, position }, descriptors) => {
  const descriptor = descriptors.get(fd);
  if (!allows(descriptor.flags, O_RDONLY)) throw fsError('EBADF');
  const { staged } = descriptor;
  const start = position ?? descriptor.position;
  const data = await (staged
    ? bytesOf(staged.content.slice(start, Math.min(start + length, staged.size)))
    : readNode(files, await nodeOf(files, descriptor), start, length));
  if (position === null) descriptor.position = start + data.length;
  return data;
};

export const readFile: Operation<'readFile'> = async (files, { file, flags }, descriptors) => {
  if (typeof file === 'number') {
    await during({ syscall: 'fstat' }, (async () => descriptors.get(file))());
    return during({ syscall: 'read' }, read(files, { fd: file, length: Infinity, position: null }, descriptors));
  }
  const node = await during({ syscall: 'open' }, openNode(files, file, flags));
  if (!allows(flags, O_RDONLY)) throw fsError('EBADF', { syscall: 'read' });
  // Node names no path for a failed read, but here it can be a failed download.
  const where = node.entry.type === 'directory' ? { syscall: 'read' } : { syscall: 'read', path: file };
  return during(where, readNode(files, node));
};

/** `data` is bytes, or a descriptor. */
export async function blobOf(files: Files, data: Bytes | number, descriptors: Descriptors): Promise<Blob> {
  if (typeof data !== 'number') return new Blob([data]);
  const descriptor = descriptors.get(data);
  if (descriptor.staged) return descriptor.staged.content;
  if (!allows(descriptor.flags, O_RDONLY)) throw fsError('EBADF');
  const node = await nodeOf(files, descriptor);
  if (node.entry.type !== 'file') throw fsError('EISDIR');
  return files.content(node);
}

async function edit(files: Files, descriptor: Descriptor, change: (content: Blob) => Blob): Promise<void> {
  const { staged } = descriptor;
  if (staged) {
    staged.content = change(staged.content);
    return;
  }
  const node = await nodeOf(files, descriptor);
  if (node.entry.type !== 'file') throw fsError('EISDIR');
  await files.write(node, change(await files.content(node)));
}

async function writeTo(files: Files, descriptor: Descriptor, data: Blob, position: number | null): Promise<void> {
  const { flags, staged } = descriptor;
  if (!allows(flags, O_WRONLY)) throw fsError('EBADF');
  if (data.size === 0) return;
  let start = position ?? descriptor.position;
  if (staged?.size === start) staged.append(data);
  else await edit(files, descriptor, (old) => spliced(old, flags & O_APPEND ? (start = old.size) : start, data));
  if (position === null) descriptor.position = start + data.size;
}

export const write: Operation<'write'> = async (files, { fd, data, position }, descriptors) =>
  writeTo(files, descriptors.get(fd), new Blob([data]), position);

async function writeWhole(...[files, { file, data, flags, evenEmpty }, descriptors]: Parameters<typeof writeFile>) {
  const added = await blobOf(files, data, descriptors);
  if (typeof file === 'number') return writeTo(files, descriptors.get(file), added, null);
  const spot = await during({ syscall: 'open' }, findToOpen(files, file, flags));
  if (!allows(flags, O_WRONLY) && (added.size > 0 || evenEmpty)) throw fsError('EBADF');
  if (!spot.entry || flags & O_TRUNC) return files.write(spot, added);
  if (added.size === 0) return;
  const old = await files.content(spot as Node);
  await files.write(spot, spliced(old, flags & O_APPEND ? old.size : 0, added));
}

export const writeFile: Operation<'writeFile'> = (...given): Promise<void> =>
  during({ syscall: 'write' }, writeWhole(...given));

export const truncate: Operation<'truncate'> = async (files, { file, length }, descriptors) => {
  const descriptor =
    typeof file === 'number'
      ? descriptors.get(file)
      : { flags: O_RDWR, position: 0, path: (await during({ syscall: 'open' }, findToOpen(files, file, O_RDWR))).path };
  if (!allows(descriptor.flags, O_WRONLY)) throw fsError('EINVAL');
  await edit(files, descriptor, (content) => resized(content, length));
};

export const copyFile: Operation<'copyFile'> = async (files, { path, dest, mode }) => {
  const from = await resolve(files, path);
  const to = await findToOpen(files, dest, O_WRONLY | O_CREAT | (mode & COPYFILE_EXCL ? O_EXCL : 0));
  if (from.path === to.path) return;
  if (from.entry.type === 'directory') throw fsError('EISDIR');
  if (mode & COPYFILE_FICLONE_FORCE) throw fsError('ENOTSUP');
  await files.write(to, await files.content(from));
};
