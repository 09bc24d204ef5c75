/** Room in a full `Storage`: one item that holds nothing, and is given up so that a removal can be committed. */

import { isFsError } from '@cairnfs/core';
import type { Room } from '@cairnfs/store';
import type { Items } from './items.ts';

const NAME = 'reserve';
/** Enough for a checkpoint, and for removing several hundred files in one call. */
const LENGTH = 128 * 1024;
const LEAST = 1024;

export class Reserve implements Room {
  readonly #items: Items;

  constructor(items: Items) {
    this.#items = items;
  }

  /** If not all of it fits, it takes what does, so that small writes do not use up the last of the room. */
  async reserve(): Promise<void> {
    const held = this.#items.get(NAME)?.length ?? 0;
    let refusal: Error | undefined;
    for (let length = LENGTH; length > held && length >= LEAST; length /= 2) {
      try {
        this.#items.set(NAME, ' '.repeat(length));
        break;
      } catch (error) {
        if (!isFsError(error, 'ENOSPC')) throw error;
        refusal = error;
      }
    }
    if (refusal) throw refusal;
  }

  async release(): Promise<void> {
    this.#items.remove(NAME);
  }

  /** A removed item's room comes back at once. */
  async compact(): Promise<void> {}
}
