/**
 * A value is sealed in chunks, so that a part of it can be read by itself. Each is a fresh nonce, the ciphertext and
 * the tag. Its additional data is the stored key, its index, and whether it is the last: so it fits nowhere else.
 */

import type { Bytes } from '@cairnfs/core';
import { type Cipher, NONCE_BYTES, randomBytes, TAG_BYTES } from './cipher.ts';

export const CHUNK_BYTES = 64 * 1024;
const OVERHEAD_BYTES = NONCE_BYTES + TAG_BYTES;
export const SEALED_BYTES = CHUNK_BYTES + OVERHEAD_BYTES;

const encoder = /* @__PURE__ */ new TextEncoder();
const identity = (key: string, index: number, isLast: boolean): Bytes =>
  encoder.encode(`${index}${isLast ? '.' : ','}${key}`);

/** An empty value has no chunks, since Safari's AES-GCM can fail on empty input. No record is empty. */
export async function seal(cipher: Cipher, key: string, plain: Bytes): Promise<Bytes> {
  const count = Math.ceil(plain.length / CHUNK_BYTES);
  const sealed = new Uint8Array(plain.length + count * OVERHEAD_BYTES);
  const sealChunk = async (_: unknown, index: number): Promise<void> => {
    const nonce = randomBytes(NONCE_BYTES);
    const chunk = plain.subarray(index * CHUNK_BYTES, (index + 1) * CHUNK_BYTES);
    sealed.set(nonce, index * SEALED_BYTES);
    sealed.set(
      await cipher.encrypt(nonce, chunk, identity(key, index, index === count - 1)),
      index * SEALED_BYTES + NONCE_BYTES,
    );
  };
  await Promise.all(Array.from({ length: count }, sealChunk));
  return sealed;
}

/**
 * Opens up to `most` chunks of a value, of which `sealed` starts with the chunk `first` and goes on past them unless
 * the value ends. A chunk that is not authentic comes back as zeros: the engine's checksums then say which record or
 * page is damaged, and the rest can still be read.
 */
export async function unseal(cipher: Cipher, key: string, sealed: Bytes, first = 0, most = Infinity): Promise<Bytes> {
  const open = async (_: unknown, at: number): Promise<Bytes> => {
    const [start, end] = [at * SEALED_BYTES, Math.min(sealed.length, (at + 1) * SEALED_BYTES)];
    if (end - start <= OVERHEAD_BYTES) return new Uint8Array();
    const [nonce, rest] = [sealed.subarray(start, start + NONCE_BYTES), sealed.subarray(start + NONCE_BYTES, end)];
    const plain = await cipher.decrypt(nonce, rest, identity(key, first + at, end === sealed.length));
    return plain ?? new Uint8Array(end - start - OVERHEAD_BYTES);
  };
  const count = Math.min(most, Math.ceil(sealed.length / SEALED_BYTES));
  if (count <= 1) return open(undefined, 0);
  const chunks = await Promise.all(Array.from({ length: count }, open));
  const plain = new Uint8Array((count - 1) * CHUNK_BYTES + chunks.at(-1)!.length);
  for (const [at, chunk] of chunks.entries()) plain.set(chunk, at * CHUNK_BYTES);
  return plain;
}
