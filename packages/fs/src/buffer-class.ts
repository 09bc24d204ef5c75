/**
 * Which `Buffer` class is used here. `buffer.ts` completes it.
 *
 * The build has `readable-stream` require this file. It must import nothing of ours: whatever CommonJS reaches is
 * wrapped in functions, which an app's bundler cannot look into to drop what is unused.
 */
import { Buffer as Portable } from 'buffer/index.js';

const { Buffer: native } = globalThis as { Buffer?: { isEncoding?(name: string): boolean } };

// Node's own class is the only one that its `Buffer.isBuffer` and deep equality accept. No polyfill has base64url.
export const isNative: boolean = native?.isEncoding?.('base64url') ?? false;
export const Buffer: unknown = isNative ? native : Portable;
