import { Buffer as Chosen, isNative } from './buffer-class.ts';
import { portableBuffer } from './portable-buffer.ts';
import type { BufferClass, BufferInstance } from './types/buffer.ts';

function chooseBuffer(): BufferClass {
  return (isNative ? Chosen : portableBuffer()) as BufferClass;
}

/** The bytes that `fs` returns: a `Uint8Array` with Node's methods. */
export type Buffer = BufferInstance;
/** The class of the bytes that `fs` returns: Node's own under Node, the `buffer` package's elsewhere. */
export const Buffer: BufferClass = /* @__PURE__ */ chooseBuffer();

/** A `Buffer` on the same memory. */
export function asBuffer(view: ArrayBufferView): Buffer {
  return Buffer.from(view.buffer as ArrayBuffer, view.byteOffset, view.byteLength);
}

/** A plain `Uint8Array` on the same memory, whose `slice`, unlike a `Buffer`'s, copies. */
export function asBytes(view: ArrayBufferView): Uint8Array {
  return new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
}

/** The chunks end to end, in memory of their own. */
export function joinBytes(chunks: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(chunks.reduce((size, chunk) => size + chunk.length, 0));
  let at = 0;
  for (const chunk of chunks) {
    whole.set(chunk, at);
    at += chunk.length;
  }
  return whole;
}
