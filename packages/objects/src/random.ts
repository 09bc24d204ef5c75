import { invalidType, outOfRange } from '@cairnfs/core';
import { chacha20 } from '@noble/ciphers/chacha.js';
import { sha256 } from '@noble/hashes/sha2.js';

const KEY_BYTES = 32;
const NONCE = new Uint8Array(12);
const BLOCK_BYTES = 64;
const BLOCKS_AT_ONCE = 16;

/** A repeatable stream of bits. Whoever knows the seed knows them all, so it is for tests and fixtures. */
export interface SeededRandom {
  /** The next 0 to 32 bits, as an unsigned integer. */
  getBits(count: number): number;
  /** The next `bits` bits. What they leave of the last byte is zero. */
  getBuffer(bits: number): ArrayBuffer;
  /** Shuffles `items` in place, with every order as likely as any other, and returns them. */
  shuffle<Items extends { length: number; [index: number]: unknown }>(items: Items): Items;
}

function keyOf(seed: unknown): Uint8Array {
  if (seed instanceof Uint8Array) return seed.length === KEY_BYTES ? Uint8Array.from(seed) : sha256(seed);
  if (typeof seed === 'string' || typeof seed === 'number') return sha256(new TextEncoder().encode(String(seed)));
  throw invalidType('seed', 'a string, a number or a Uint8Array', seed);
}

function checkCount(name: string, count: number, most: number): void {
  if (typeof count !== 'number') throw invalidType(name, 'of type number', count);
  if (!Number.isInteger(count) || count < 0 || count > most) {
    throw outOfRange(name, `an integer from 0 to ${most}`, count);
  }
}

/**
 * The ChaCha20 keystream of RFC 8439 with a zero nonce, lowest bit first. A seed of 32 bytes is the key, and any other
 * is hashed with SHA-256.
 */
export function seededRandom(seed: string | number | Uint8Array): SeededRandom {
  const key = keyOf(seed);
  const pool = new Uint8Array(BLOCKS_AT_ONCE * BLOCK_BYTES);
  let usedBits = pool.length * 8;
  let counter = 0;

  function take(count: number): number {
    let result = 0;
    for (let have = 0; have < count;) {
      if (usedBits === pool.length * 8) {
        chacha20(key, NONCE, pool.fill(0), pool, counter);
        counter += BLOCKS_AT_ONCE;
        usedBits = 0;
      }
      const step = Math.min(count - have, 8 - (usedBits % 8));
      result |= ((pool[usedBits >> 3]! >> (usedBits % 8)) & ((1 << step) - 1)) << have;
      usedBits += step;
      have += step;
    }
    return result >>> 0;
  }

  return {
    getBits(count) {
      checkCount('count', count, 32);
      return take(count);
    },
    getBuffer(bits) {
      checkCount('bits', bits, 2 ** 32);
      const bytes = new Uint8Array(Math.ceil(bits / 8));
      for (let index = 0; index < bytes.length; index++) bytes[index] = take(Math.min(8, bits - index * 8));
      return bytes.buffer;
    },
    shuffle(items) {
      if (typeof items !== 'object' || !Number.isInteger(items?.length)) throw invalidType('items', 'an array', items);
      for (let last = items.length - 1; last > 0; last--) {
        // A remainder would favour the low places, so a draw that is too large is made again.
        let place: number;
        do place = take(32 - Math.clz32(last));
        while (place > last);
        [items[last], items[place]] = [items[place], items[last]];
      }
      return items;
    },
  };
}
