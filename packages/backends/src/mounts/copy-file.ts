import {
  COPYFILE_EXCL,
  COPYFILE_FICLONE_FORCE,
  type DriverRequest,
  type FileVersion,
  fsError,
  isFile,
  isFsError,
  O_CREAT,
  O_EXCL,
  O_TRUNC,
  O_WRONLY,
  type Stat,
} from '@cairnfs/core';
import { hasHoles, PIECE_BYTES } from './copy-content.ts';
import { excusing, type Perform, type Plan } from './plan.ts';

export const isSameFile = (a: Stat, b: Stat | undefined): boolean => a.dev === b?.dev && a.ino === b.ino;

/** A backend that keeps no modes or times still takes the copy. */
export const ifKept = (plan: Plan<unknown>): Plan<unknown> => excusing(['ENOTSUP'], plan);

/** A small file comes as bytes, unless that would fill its holes. */
function* openSource(perform: Perform, path: string): Plan<FileVersion> {
  const version = yield* perform({ op: 'openVersion', path, maxBytes: PIECE_BYTES / 4 });
  const isFilled = version.data && (yield* hasHoles(perform, path, version.stat));
  return isFilled ? yield* perform({ op: 'openVersion', path, maxBytes: 0 }) : version;
}

/** `copyFile` between two mounts. One version of the source becomes the copy's content in one step. */
export function* copyAcross(perform: Perform, { path, dest, mode }: DriverRequest<'copyFile'>): Plan {
  if (mode & COPYFILE_FICLONE_FORCE) throw fsError('EXDEV');
  const { stat, data, fd } = yield* openSource(perform, path);
  try {
    if (!isFile(stat.mode)) throw fsError('EISDIR');
    const existing = yield* excusing(['ENOENT'], perform({ op: 'stat', file: dest, follow: true }));
    if (isSameFile(stat, existing) && !(mode & COPYFILE_EXCL)) return;
    const flags = O_WRONLY | O_CREAT | O_TRUNC | (mode & COPYFILE_EXCL ? O_EXCL : 0);
    const permissions = stat.mode & 0o7777;
    yield* perform({ op: 'writeFile', file: dest, data: data ?? fd!, flags, mode: permissions, flush: false });
    const copy = yield* perform({ op: 'stat', file: dest, follow: true });
    if (copy.mode !== stat.mode) yield* ifKept(perform({ op: 'chmod', file: dest, follow: true, mode: permissions }));
  } catch (error) {
    // To the caller all this is one system call.
    throw isFsError(error) ? fsError(error.code, { detail: error.detail }) : error;
  } finally {
    if (fd !== undefined) yield* perform({ op: 'close', fd });
  }
}
