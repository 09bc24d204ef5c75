/** The `buffer` package's class, with what libraries written for Node would miss in it. */
import { outOfRange } from '@cairnfs/core';
import { Buffer as Portable } from 'buffer/index.js';
import { addBase64Url } from './base64url.ts';

type Method = (this: Uint8Array, ...args: unknown[]) => unknown;

/** Goes by the tag, since `instanceof` misses an array from another frame. */
function isUint8Array(value: unknown): value is Uint8Array<ArrayBuffer> {
  return ArrayBuffer.isView(value) && Reflect.get(value, Symbol.toStringTag) === 'Uint8Array';
}

/** A view, so that `copy` writes to the caller's memory. */
function adopt(value: unknown): unknown {
  if (!isUint8Array(value) || Portable.isBuffer(value)) return value;
  // An array whose memory was transferred is empty, and can have no view.
  return value.length === 0 ? Portable.alloc(0) : Portable.from(value.buffer, value.byteOffset, value.length);
}

function wrap(name: string, around: (original: Method) => Method): void {
  Reflect.set(Portable.prototype, name, around(Reflect.get(Portable.prototype, name) as Method));
}

function takingUint8Array(original: Method): Method {
  return function (first, ...rest) {
    return original.call(this, adopt(first), ...rest);
  };
}

/** An empty needle is found where the search starts, which is at `edge` if no offset is given. */
function findingNothing(edge: number): (original: Method) => Method {
  return (original) =>
    function (needle, offset, encoding) {
      if (needle !== '' && !(isUint8Array(needle) && needle.length === 0)) {
        return original.call(this, adopt(needle), offset, encoding);
      }
      const start = typeof offset === 'string' || Number.isNaN(Number(offset)) ? edge : Math.trunc(Number(offset));
      return Math.max(0, Math.min(this.length, start < 0 ? this.length + start : start));
    };
}

function copyBytesFrom(view: Uint8Array, offset = 0, length = view.length): Portable {
  if (view.length === 0) return Portable.alloc(0);
  for (const [name, value] of Object.entries({ offset, length })) {
    if (!Number.isInteger(value) || value < 0) throw outOfRange(name, 'an integer >= 0', value);
  }
  const { buffer, byteOffset, byteLength } = view.subarray(offset, offset + length);
  return Portable.from(new Uint8Array(buffer, byteOffset, byteLength));
}

/** Changes the class itself, which is this package's own bundled copy. */
export function portableBuffer(): unknown {
  wrap('equals', takingUint8Array);
  wrap('copy', takingUint8Array);
  wrap('indexOf', findingNothing(0));
  wrap('lastIndexOf', findingNothing(Infinity));
  for (const [name, method] of Object.entries(Object.getOwnPropertyDescriptors(Portable.prototype))) {
    if (name.includes('BigUInt')) Object.defineProperty(Portable.prototype, name.replace('UInt', 'Uint'), method);
  }
  return addBase64Url(Object.assign(Portable, { copyBytesFrom }));
}
