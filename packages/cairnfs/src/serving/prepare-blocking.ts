import { placeRelay } from './placement.ts';
import { checkPlatform, parseWorkerOptions, type ServeOptions } from './serve.ts';

/** Which service worker relays blocking calls. The options mean what they do for `serve`. */
export type BlockingOptions = Pick<ServeOptions, 'scriptURL' | 'scope' | 'timeout'>;

/**
 * Lets the workers that this page starts afterwards open volumes with `sync: 'blocking'`. It puts the service
 * worker in control of the page and serves nothing. A cross-origin isolated page needs none, and gets none.
 *
 * @example
 * await prepareBlocking();
 * // Keep a reference: Firefox may stop a worker that nothing refers to.
 * globalThis.compiler = new Worker(new URL('./compiler.js', import.meta.url), { type: 'module' });
 */
export async function prepareBlocking(options: BlockingOptions = {}): Promise<void> {
  // WebKitGTK isolates a page and still gives it no shared memory.
  if (globalThis.crossOriginIsolated && 'SharedArrayBuffer' in globalThis) return;
  checkPlatform('prepareBlocking()');
  await placeRelay(parseWorkerOptions(options));
}
