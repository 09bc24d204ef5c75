/** The table of open files, as operations see it. */

import { type Change, type FileRef, fsError, MAX_DESCRIPTORS } from '@cairnfs/core';
import type { Context } from '../state/context.ts';
import type { Descriptor, DescriptorView, Step } from '../state/view.ts';
import { type File, loadFile } from './inode.ts';
import { resolve } from './lookup.ts';

export function addDescriptor(context: Context, descriptor: Descriptor): number {
  if (context.draft.descriptors.size >= MAX_DESCRIPTORS) throw fsError('EMFILE');
  const fd = context.newDescriptor();
  context.draft.descriptors.set(fd, descriptor);
  return fd;
}

export function getDescriptor(context: Context, fd: number): Descriptor {
  const descriptor = context.draft.descriptors.get(fd);
  if (!descriptor) throw fsError('EBADF');
  return descriptor;
}

export function* fileOf(context: Context, { ino, path, version }: Descriptor): Step<File> {
  return version ? { ino, inode: version, path } : yield* loadFile(context, ino, path);
}

/** The file, as it is now, that a path or a descriptor refers to. */
export function* subjectOf(context: Context, file: FileRef, follow: boolean): Step<File> {
  if (typeof file === 'string') return yield* resolve(context, file, follow);
  const { ino, path } = getDescriptor(context, file);
  return yield* loadFile(context, ino, path);
}

type Descriptors = DescriptorView & { set(fd: number, descriptor: Descriptor): unknown };

/** Keeps each descriptor's path right when its file, or a directory above it, is renamed. */
export function followMove(descriptors: Descriptors, move: Change & { kind: 'move' }): void {
  for (const fd of descriptors.keys()) {
    const descriptor = descriptors.get(fd)!;
    const { path } = descriptor;
    if (path === move.path || path?.startsWith(`${move.path}/`)) {
      descriptors.set(fd, { ...descriptor, path: move.dest + path.slice(move.path.length) });
    }
  }
}

/** The same for a commit's changes. A restore moves a file by removing one name and making another. */
export function followChanges(descriptors: Descriptors, changes: readonly Change[]): void {
  if (descriptors.size === 0) return;
  const removed = new Map<number, string[]>();
  for (const change of changes) {
    if (change.kind === 'move') followMove(descriptors, change);
    if (change.kind === 'remove') removed.set(change.ino, [...(removed.get(change.ino) ?? []), change.path]);
    if (change.kind !== 'create' || !removed.has(change.ino)) continue;
    for (const fd of descriptors.keys()) {
      const descriptor = descriptors.get(fd)!;
      const hasLostName = descriptor.ino === change.ino && removed.get(change.ino)!.includes(descriptor.path ?? '');
      if (hasLostName) descriptors.set(fd, { ...descriptor, path: change.path });
    }
  }
}
