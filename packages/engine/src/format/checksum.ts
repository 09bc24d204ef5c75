/**
 * A 32-bit checksum that finds accidental damage. It is part of the stored format.
 *
 * Each step is a bijection of its lane, so a change within one word always shows. There are two lanes because
 * one would wait on its own multiplication.
 */
export function checksum(bytes: Uint8Array, seed = 0): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let even = seed ^ 0x2545f491;
  let odd = bytes.length;
  let at = 0;
  for (const end = bytes.length - 7; at < end; at += 8) {
    even = mix(even, view.getInt32(at, true));
    odd = mix(odd, view.getInt32(at + 4, true));
  }
  for (; at < bytes.length; at++) even = mix(even, bytes[at]!);
  return mix(mix(even, 0), odd) >>> 0;
}

/** A seed that ties a value to its key, so that a record under the wrong key is damage too. */
export function keySeed(key: string): number {
  let seed = 0;
  for (let at = 0; at < key.length; at++) seed = mix(seed, key.charCodeAt(at));
  return seed;
}

function mix(lane: number, word: number): number {
  const product = Math.imul(lane ^ word, 0x9e3779b1);
  return (product << 13) | (product >>> 19);
}
