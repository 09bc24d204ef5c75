/** Reading and writing content, by descriptor or as a whole job on a path. */

import {
  type Bytes,
  COPYFILE_EXCL,
  type FileRef,
  fileTooLarge,
  fsError,
  isDirectory,
  MAX_READ_FILE_BYTES,
  O_ACCMODE,
  O_APPEND,
  O_CREAT,
  O_DSYNC,
  O_EXCL,
  O_RDONLY,
  O_RDWR,
  O_WRONLY,
  S_ISGID,
} from '@cairnfs/core';
import { readContent, resizeContent, spliceContent, writeContent } from '../files/content.ts';
import { fileOf, getDescriptor } from '../files/descriptors.ts';
import { changeContent, type File, updateInode, withoutSetId } from '../files/inode.ts';
import { requireOwner } from '../files/permissions.ts';
import type { Inode } from '../format/records.ts';
import type { Context } from '../state/context.ts';
import type { Descriptor, Step } from '../state/view.ts';
import { openFile, resizeFile } from './open.ts';
import { during, type Operation } from './operation.ts';

function allows({ flags }: Descriptor, access: typeof O_RDONLY | typeof O_WRONLY): boolean {
  return (flags & O_ACCMODE) === access || (flags & O_ACCMODE) === O_RDWR;
}

/** A descriptor, with its number unless it exists only for the length of one call. */
interface Opened {
  readonly descriptor: Descriptor;
  readonly fd?: number;
}

export function* openOrTake(context: Context, file: FileRef, flags = 0, mode = 0o666): Step<Opened> {
  if (typeof file === 'number') return { descriptor: getDescriptor(context, file), fd: file };
  return { descriptor: yield* during({ syscall: 'open' }, openFile(context, file, flags, mode)) };
}

function seek(context: Context, { descriptor, fd }: Opened, position: number): void {
  if (fd !== undefined) context.draft.descriptors.set(fd, { ...descriptor, position });
}

export function* readableFile(context: Context, descriptor: Descriptor): Step<File> {
  if (!allows(descriptor, O_RDONLY)) throw fsError('EBADF');
  const file = yield* fileOf(context, descriptor);
  if (isDirectory(file.inode.mode)) throw fsError('EISDIR');
  return file;
}

function* readFrom(context: Context, opened: Opened, length: number, position: number | null): Step<Bytes> {
  const { inode } = yield* readableFile(context, opened.descriptor);
  const start = position ?? opened.descriptor.position;
  if (length === Infinity && inode.size > MAX_READ_FILE_BYTES) throw fileTooLarge(inode.size);
  const data = yield* readContent(context, inode, start, length);
  if (position === null) seek(context, opened, start + data.length);
  return data;
}

/** The file that a write goes to, and where in it. As on Linux, appending overrides a position. */
export function* landing(context: Context, descriptor: Descriptor, position: number | null): Step<[File, number]> {
  if (!allows(descriptor, O_WRONLY)) throw fsError('EBADF');
  const file = yield* fileOf(context, descriptor);
  return [file, descriptor.flags & O_APPEND ? file.inode.size : (position ?? descriptor.position)];
}

/** `data` is the bytes, or the descriptor of a staged file. */
export function* writeTo(context: Context, opened: Opened, data: Bytes | number, position: number | null): Step {
  const [file, start] = yield* landing(context, opened.descriptor, position);
  let length: number;
  if (typeof data === 'number') {
    const staged = getDescriptor(context, data);
    const { origin } = staged;
    if (origin === undefined) throw fsError('EINVAL');
    const { inode } = yield* fileOf(context, staged);
    length = inode.size - origin;
    if (length <= 0) return;
    yield* changeContent(context, file, (edit) => spliceContent(edit, file.inode, start, inode, origin));
  } else {
    ({ length } = data);
    if (length === 0) return;
    yield* changeContent(context, file, (edit) => writeContent(edit, file.inode, start, data));
  }
  if (position === null) seek(context, opened, start + length);
  if (opened.descriptor.flags & O_DSYNC) context.draft.strict = true;
}

export const read: Operation<'read'> = function* (context, { fd, length, position }) {
  return yield* readFrom(context, yield* openOrTake(context, fd), length, position);
};

export const write: Operation<'write'> = function* (context, { fd, data, position }) {
  yield* writeTo(context, yield* openOrTake(context, fd), data, position);
};

export const readFile: Operation<'readFile'> = function* (context, { file, flags }) {
  const opened = yield* during({ syscall: 'fstat' }, openOrTake(context, file, flags));
  return yield* during({ syscall: 'read' }, readFrom(context, opened, Infinity, null));
};

export const writeFile: Operation<'writeFile'> = function* (context, { file, data, flags, mode, flush, evenEmpty }) {
  const opened = yield* during({ syscall: 'write' }, openOrTake(context, file, flags, mode));
  // With nothing to write Node only opens the file, so flags that forbid writing are no error.
  const onlyOpens = typeof file === 'string' && typeof data !== 'number' && data.length === 0;
  if (!onlyOpens || evenEmpty) yield* during({ syscall: 'write' }, writeTo(context, opened, data, null));
  if (flush) context.draft.strict = true;
};

export const truncate: Operation<'truncate'> = function* (context, { file, length }) {
  const { descriptor } = yield* openOrTake(context, file, O_RDWR);
  if (!allows(descriptor, O_WRONLY)) throw fsError('EINVAL');
  yield* resizeFile(context, yield* fileOf(context, descriptor), length);
};

export const fsync: Operation<'fsync'> = function* (context, { fd }) {
  yield* openOrTake(context, fd);
  if (!context.caller.readOnly) context.draft.strict = true;
};

/** Node gives the copy the source's times, its owner where that is allowed, and its mode, and only then writes. */
function copiedAttributes({ caller }: Context, source: Inode, copy: Inode): Partial<Inode> {
  const isRoot = caller.uid === 0;
  const mayChown = isRoot || (source.uid === copy.uid && (source.gid === copy.gid || source.gid === caller.gid));
  const { uid, gid } = mayChown ? source : copy;
  const mode = isRoot || gid === caller.gid ? source.mode : source.mode & ~S_ISGID;
  const { atimeMs, mtimeMs } = source;
  if (source.size === 0) return { uid, gid, mode, atimeMs, mtimeMs };
  return { uid, gid, mode: isRoot ? mode : withoutSetId(mode), atimeMs };
}

/** The copy shares the source's blocks, so its cost does not depend on the size. */
export const copyFile: Operation<'copyFile'> = function* (context, { path, dest, mode }) {
  const from = yield* openFile(context, path, O_RDONLY, 0);
  const { inode } = yield* fileOf(context, from);
  const flags = O_WRONLY | O_CREAT | (mode & COPYFILE_EXCL ? O_EXCL : 0);
  const to = yield* fileOf(context, yield* openFile(context, dest, flags, inode.mode));
  if (to.ino === from.ino) return;
  requireOwner(context, to.inode);
  if (isDirectory(inode.mode)) throw fsError('EISDIR');
  yield* copyOnto(context, inode, to);
};

export function* copyOnto(context: Context, inode: Inode, to: File): Step {
  const copy = yield* changeContent(context, to, function* (edit) {
    return yield* spliceContent(edit, yield* resizeContent(edit, to.inode, 0), 0, inode, 0);
  });
  updateInode(context, copy, copiedAttributes(context, inode, copy.inode));
}
