import type { Bytes } from '@cairnfs/core';

export const NO_BYTES: Bytes = /* @__PURE__ */ new Uint8Array(0);

export function concat(chunks: readonly Bytes[]): Bytes {
  if (chunks.length === 1) return chunks[0]!;
  const whole = new Uint8Array(chunks.reduce((sum, chunk) => sum + chunk.length, 0));
  let at = 0;
  for (const chunk of chunks) {
    whole.set(chunk, at);
    at += chunk.length;
  }
  return whole;
}

export async function collect(chunks: AsyncIterable<Bytes>): Promise<Bytes> {
  const all: Bytes[] = [];
  for await (const chunk of chunks) all.push(chunk);
  return concat(all);
}

/** Whether `bytes` has at `at` the bytes that the characters of `text` stand for. */
export const hasText = (bytes: Uint8Array, text: string, at = 0): boolean =>
  Array.from(text).every((character, index) => bytes[at + index] === character.charCodeAt(0));

export const isZero = (bytes: Uint8Array): boolean => bytes.every((byte) => byte === 0);
