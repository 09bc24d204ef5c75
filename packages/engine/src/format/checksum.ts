/**
 * A 32-bit checksum that finds accidental damage. It is part of the stored format.
 *
 * Each step is a bijection of its lane, so a change within one word always shows. There are four lanes because
 * one would wait on its own multiplication.
 */
export function checksum(bytes: Uint8Array, seed = 0): number {
  const { length } = bytes;
  const view = new DataView(bytes.buffer, bytes.byteOffset, length);
  let a = seed ^ 0x2545f491;
  let b = length | 0;
  let c = 1;
  let d = 2;
  let at = 0;
  for (const end = length - 15; at < end; at += 16) {
    a = mix(a, view.getInt32(at, true));
    b = mix(b, view.getInt32(at + 4, true));
    c = mix(c, view.getInt32(at + 8, true));
    d = mix(d, view.getInt32(at + 12, true));
  }
  for (; at < length; at++) a = mix(a, bytes[at]!);
  return mix(mix(mix(mix(a, 0), b), c), d) >>> 0;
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
