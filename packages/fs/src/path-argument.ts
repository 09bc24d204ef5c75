/** Turns a string, bytes or a `file:` URL into the path that a driver takes (see `names.ts` in core). */

import { type FileRef, invalidType, invalidValue, nameFromBytes, nameFromText, withCode } from '@cairnfs/core';
import { looseOptions, toDescriptor } from './arguments.ts';
import type { Form } from './call.ts';

const NEEDS_CARE = /[\p{Cs}\0]/u;

/** Goes by shape, as Node does, so that a URL from another realm or a polyfill counts. */
export function isUrl(value: unknown): value is URL {
  const { href, protocol, auth, path } = looseOptions(value);
  return Boolean(href && protocol) && auth === undefined && path === undefined;
}

/** Unlike `instanceof`, accepts bytes from another realm. */
export function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && Reflect.get(value, Symbol.toStringTag) === 'Uint8Array';
}

function pathOfUrl({ protocol, hostname, pathname }: URL): string {
  if (protocol !== 'file:') throw withCode('ERR_INVALID_URL_SCHEME', new TypeError('The URL must be of scheme file'));
  if (hostname !== '' && hostname !== 'localhost') {
    throw withCode('ERR_INVALID_FILE_URL_HOST', new TypeError('File URL host must be "localhost" or empty on linux'));
  }
  if (/%2f/i.test(pathname)) {
    throw withCode('ERR_INVALID_FILE_URL_PATH', new TypeError('File URL path must not include encoded / characters'));
  }
  return decodeURIComponent(pathname);
}

export function toPath(value: unknown, name = 'path'): string {
  if (typeof value === 'string' && !NEEDS_CARE.test(value)) return value;
  if (isUrl(value)) return toPath(pathOfUrl(value), name);
  if (typeof value !== 'string' && !isBytes(value)) {
    throw invalidType(name, 'of type string or an instance of Buffer or URL', value);
  }
  // The copy is for `TextDecoder`, which refuses shared memory.
  const path = typeof value === 'string' ? nameFromText(value) : nameFromBytes(new Uint8Array(value));
  if (path.includes('\0')) throw invalidValue(name, 'must be a string, Uint8Array, or URL without null bytes', value);
  return path;
}

/** A path or a descriptor. `fs.promises` takes no descriptors. */
export function toFile(form: Form, value: unknown): FileRef {
  return form !== 'promise' && typeof value === 'number' && value === (value | 0) ? toDescriptor(value) : toPath(value);
}
