/** The directories on the way to a mount point that no driver has. Mounting stores nothing, so they are made up. */

import { type DriverRequest, fsError, S_IFDIR, type Stat, W_OK } from '@cairnfs/core';
import type { Place } from './lookup.ts';
import { seenFrom } from './mount.ts';
import type { Plan } from './plan.ts';
import { relay, type View } from './view.ts';

/** It has the times and the owner of a mount below it, and an inode number of its own. */
function statOf(view: View, { mount, path }: Place): Stat {
  const { root } = view.mounts.below(path)[0]!;
  const ino = 2 ** 53 - 1 - [...path].reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) % 2 ** 32, 0);
  return { ...root!, dev: mount.dev ?? 0, ino, mode: S_IFDIR | 0o755, nlink: 2, size: 0, blocks: 0, version: 0 };
}

/** Answers a request about such a directory, unless it has to be made first. */
export function* onImplied(view: View, request: DriverRequest, place: Place): Plan<{ result: unknown } | undefined> {
  const realPath = seenFrom(view.root, place.path);
  switch (request.op) {
    case 'stat':
    case 'statBeneath':
      return { result: statOf(view, place) };
    case 'openVersion':
      return { result: { stat: statOf(view, place), realPath } };
    case 'realpath':
      return { result: realPath };
    case 'readdir':
    case 'listxattr':
      return { result: [] };
    case 'statfs':
      return { result: yield* relay(view, place.mount, { ...request, path: '/' }) };
    case 'access':
      return { result: yield* relay(view, place.mount, { ...request, path: '/', mode: request.mode & W_OK }) };
    case 'mkdir':
      if (request.recursive) return { result: undefined };
      throw fsError('EEXIST');
    case 'readlink':
      throw fsError('EINVAL');
    case 'getxattr':
      throw fsError('ENODATA');
    case 'readFile':
      throw fsError('EISDIR', { syscall: 'read' });
    default:
      return undefined;
  }
}
