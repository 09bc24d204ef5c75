/** The volume's descriptors keep their numbers, since some are older than the table. Those of mounts get others. */

import { fsError, MAX_DESCRIPTORS } from '@cairnfs/core';
import type { Mount } from './mount.ts';

const FIRST = 1_000_000_000;

export interface Opened {
  mount: Mount;
  fd: number;
}

export class Descriptors {
  readonly #own: Mount;
  readonly #open = new Map<number, Opened>();
  #count = 0;

  constructor(own: Mount) {
    this.#own = own;
  }

  requireRoom(): void {
    if (this.#open.size >= MAX_DESCRIPTORS) throw fsError('EMFILE');
  }

  /** Gives the number that the caller sees. Numbers go round, so a closed one stays `EBADF` for long. */
  add(mount: Mount, fd: number): number {
    if (mount === this.#own) return fd;
    let shown: number;
    do shown = FIRST + (this.#count++ % FIRST);
    while (this.#open.has(shown));
    this.#open.set(shown, { mount, fd });
    return shown;
  }

  /** The volume is the one to refuse a number that is not open. */
  get(shown: number): Opened {
    return this.#open.get(shown) ?? { mount: this.#own, fd: shown };
  }

  delete(shown: number): void {
    this.#open.delete(shown);
  }

  clear(): void {
    this.#open.clear();
  }

  countOn(mount: Mount): number {
    return [...this.#open.values()].filter((opened) => opened.mount === mount).length;
  }
}
