/** A reply as bytes: the lengths of two parts, the reply as JSON, and the content that it carries, if any. */

import type { Bytes } from '@cairnfs/core';
import type { Reply } from '../protocol.ts';

const LENGTHS_BYTES = 8;

/** The bytes from `offset` on, of parts that lie end to end, as views. */
function* from(parts: readonly Uint8Array[], offset: number): Generator<Uint8Array> {
  for (const part of parts) {
    if (offset < part.length) yield part.subarray(offset);
    offset = Math.max(0, offset - part.length);
  }
}

const lengthOf = (parts: readonly Uint8Array[]): number => parts.reduce((sum, part) => sum + part.length, 0);

export function encodeReply(reply: Reply): Uint8Array[] {
  const value = 'value' in reply ? reply.value : undefined;
  const data = value instanceof Object && 'data' in value ? value.data : undefined;
  const [head, content] =
    value instanceof Uint8Array
      ? [{ content: 'value' }, value]
      : data instanceof Uint8Array
        ? [{ content: 'data', value: { ...(value as object), data: undefined } }, data]
        : [reply, new Uint8Array()];
  // JSON escapes the lone surrogates that stand for a name's stray bytes.
  const text = new TextEncoder().encode(JSON.stringify(head));
  return [new Uint8Array(Uint32Array.of(text.length, content.length).buffer), text, content];
}

/** A copy of up to `size` bytes at `offset`. */
export function windowOf(parts: readonly Uint8Array[], offset: number, size: number): Bytes {
  const window = new Uint8Array(Math.max(0, Math.min(size, lengthOf(parts) - offset)));
  let filled = 0;
  for (const part of from(parts, offset)) {
    const piece = part.subarray(0, window.length - filled);
    window.set(piece, filled);
    filled += piece.length;
  }
  return window;
}

/** Puts a reply together from the windows that `read` gives. Each need last only until the next. */
export function decodeReply(read: (offset: number) => Uint8Array): Reply {
  const first = read(0);
  const [textLength, contentLength] = new Uint32Array(first.slice(0, LENGTHS_BYTES).buffer);
  const text = new Uint8Array(textLength!);
  const content = new Uint8Array(contentLength!);
  const parts = [new Uint8Array(LENGTHS_BYTES), text, content];
  for (let offset = 0; offset < lengthOf(parts);) {
    let window = offset === 0 ? first : read(offset);
    const targets = from(parts, offset);
    offset += window.length;
    for (const target of targets) {
      target.set(window.subarray(0, target.length));
      window = window.subarray(target.length);
    }
  }
  const head: Record<string, unknown> = Object(JSON.parse(new TextDecoder().decode(text)));
  if ('failure' in head) return head as Reply;
  if (head.content === 'data') return { value: { ...Object(head.value), data: content } };
  return { value: head.content === 'value' ? content : head.value };
}
