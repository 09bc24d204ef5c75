/** Whoever gets a `FileVersion` from here must `release` it, or hand it to `bodyOf`. */
import type { Driver, FileVersion } from '@cairnfs/core';
import { HttpError } from './status.ts';

/** Closes the version's descriptor, if it has one. */
export async function release(driver: Driver, { fd }: Pick<FileVersion, 'fd'>): Promise<void> {
  // Closing a read-only descriptor fails only when the driver has ended, and that closed it too.
  if (fd !== undefined) await driver.call({ op: 'close', fd }).catch(() => {});
}

function isBeneath(path: string, directory: string): boolean {
  return directory === '/' || `${path}/`.startsWith(`${directory}/`);
}

/** Opens `path` below `root`. What a symbolic link reaches outside `root` is reported as missing. */
export async function openBeneath(driver: Driver, root: string, path: string, maxBytes: number): Promise<FileVersion> {
  // Made together, the two requests share one look at storage.
  const [realRoot, opened] = await Promise.allSettled([
    root === '/' ? root : driver.call({ op: 'realpath', path: root }),
    driver.call({ op: 'openVersion', path: root === '/' ? path || root : root + path, maxBytes }),
  ]);
  if (opened.status === 'rejected') throw opened.reason;
  if (realRoot.status === 'fulfilled' && isBeneath(opened.value.realPath, realRoot.value)) return opened.value;
  await release(driver, opened.value);
  throw realRoot.status === 'rejected' ? realRoot.reason : new HttpError(404);
}
