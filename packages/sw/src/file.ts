/** Whoever gets a `FileVersion` from here must `release` it, or hand it to `bodyOf`. */
import { type Bytes, type Driver, type ErrorCode, type FileVersion, fsError, isFsError } from '@cairnfs/core';

/** Bytes at hand, or a descriptor to read them from. */
export type Source = Pick<FileVersion, 'data' | 'fd'>;

/** `EXDEV` is what a symbolic link reaches outside the root. */
const MISSING: readonly ErrorCode[] = ['ENOENT', 'ENOTDIR', 'ENAMETOOLONG', 'ELOOP', 'EXDEV'];

/** For `catch`: turns a failure to find something into `undefined`. */
export function ifMissing(error: unknown): undefined {
  if (isFsError(error) && MISSING.includes(error.code)) return undefined;
  throw error;
}

/** The arguments of a request for `path` below `root`, which the driver confines to `root`. */
export function below(root: string, path: string): { path: string; beneath: string } {
  return { path: root === '/' ? path || root : root + path, beneath: root };
}

/** Closes the descriptor, if there is one. */
export async function release(driver: Driver, { fd }: Source): Promise<void> {
  // What the caller did with it stands, and a driver that has ended has closed it already.
  if (fd !== undefined) await driver.call({ op: 'close', fd }).catch(() => {});
}

/** Exactly the bytes from `start` up to `end`. */
export async function readSource(driver: Driver, { data, fd }: Source, start: number, end: number): Promise<Bytes> {
  const length = end - start;
  const bytes =
    fd === undefined ? data?.subarray(start, end) : await driver.call({ op: 'read', fd, length, position: start });
  if (bytes?.length !== length) throw fsError('EIO', { syscall: 'read', detail: 'the file ended early' });
  return bytes;
}
