/** Large values are stored as Blobs, which are faster to store and can be read in part. */

import type { Bytes } from '@cairnfs/core';
import { isChromium } from './leveldb.ts';

export const BLOB_BYTES = 128 * 1024;

/** Only Firefox's JavaScript engine has this class. */
export const isFirefox = (): boolean => 'InternalError' in globalThis;

/**
 * WebKit is left out. It links a new Blob's file only after the commit, so a crash between the two loses an
 * acknowledged value. It deletes a removed Blob's file under its readers, and refuses Blobs in a private window.
 */
export const areBlobsSafe = (): boolean => isChromium() || isFirefox();

const weights = new WeakMap<Blob, ArrayBuffer>();

/**
 * A Blob's bytes stay in the browser's own process until the Blob is collected, and the collector does not count
 * them. So each carries a buffer that the collector does count, and that takes no memory since it is never touched.
 */
export function toBlob(value: Bytes): Blob {
  const blob = new Blob([value]);
  weights.set(blob, new ArrayBuffer(7 * value.length));
  return blob;
}
