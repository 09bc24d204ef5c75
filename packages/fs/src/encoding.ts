import { type Bytes, nameToBytes, nameToText, withCode } from '@cairnfs/core';
import { asBuffer, Buffer } from './buffer.ts';
import type { Encoding } from './types/buffer.ts';

// The platform's UTF-8 codec is many times faster than the `buffer` package's.
const encoder = /* @__PURE__ */ new TextEncoder();
const decoder = /* @__PURE__ */ new TextDecoder('utf-8', { ignoreBOM: true });

const ENCODING = /^(?:utf-?8|utf-?16le|ucs-?2|latin1|binary|ascii|hex|base64(?:url)?)$/i;

/** The encoding that a value names, in any letter case. */
export function findEncoding(value: unknown): Encoding | undefined {
  if (value === 'utf8' || value === 'utf-8') return 'utf8';
  if (typeof value !== 'string' || !ENCODING.test(value)) return undefined;
  return value.toLowerCase().replace('-', '') as Encoding;
}

/** `'buffer'` passes the check of every function's options, but only names can be given that way. */
function refuseBuffer(): never {
  throw withCode('ERR_UNKNOWN_ENCODING', new TypeError('Unknown encoding: buffer'));
}

/** Unlike the `buffer` package, Node looks only at a character's low byte, and takes no half of a hexadecimal pair. */
function digitsOf(text: string, encoding: Encoding): string {
  const narrow = text.replace(/[\u0100-\uffff]/g, (unit) => String.fromCharCode(unit.charCodeAt(0) & 0xff));
  return encoding === 'hex' ? narrow.split(/[^\da-f]/i, 1)[0]! : narrow;
}

/** The bytes of a text, in memory of their own. */
export function encode(text: string, encoding: Encoding | 'buffer' = 'utf8'): Bytes {
  if (encoding === 'utf8') return encoder.encode(text);
  if (encoding === 'buffer') refuseBuffer();
  const digits = encoding === 'hex' || encoding.startsWith('base64');
  const bytes = Buffer.from(digits ? digitsOf(text, encoding) : text, encoding);
  // Node cuts small buffers from a shared pool, which must not be handed to a driver.
  return bytes.length === bytes.buffer.byteLength ? new Uint8Array(bytes.buffer) : new Uint8Array(bytes);
}

export function decode(bytes: Bytes, encoding: Encoding | 'buffer'): string {
  if (encoding === 'utf8') return decoder.decode(bytes);
  if (encoding === 'buffer') refuseBuffer();
  return asBuffer(bytes).toString(encoding);
}

/** A name or path from a driver, in the form that the caller asked for. */
export function presentName(name: string, encoding: Encoding | 'buffer' = 'utf8'): string | Buffer {
  if (encoding === 'utf8') return nameToText(name);
  const bytes = nameToBytes(name);
  return encoding === 'buffer' ? asBuffer(bytes) : decode(bytes, encoding);
}
