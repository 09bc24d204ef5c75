/**
 * The numbers that `stat` shows. Those from the lower layer are odd and those from the upper even, so they never meet.
 * Watchers know a file by its inode, so a copy goes on showing the number of its original while the overlay is open.
 */

import { isDirectory, type Stat } from '@cairnfs/core';

const spread = (value: number, isUpper: boolean): number => (value % 2 ** 51) * 2 + (isUpper ? 0 : 1);

/** 51 bits, from two multiplicative hashes. */
function hash(text: string): number {
  let [low, high] = [0x811c9dc5, 0x9e3779b9];
  for (let at = 0; at < text.length; at++) {
    low = Math.imul(low ^ text.charCodeAt(at), 0x01000193);
    high = Math.imul((high ^ (high >>> 15)) + text.charCodeAt(at), 0x85ebca6b);
  }
  return (high >>> 13) * 2 ** 32 + (low >>> 0);
}

/** Where a `Stat` is from. `lower` is the path of what shows through from the lower layer. */
export interface Source {
  isUpper: boolean;
  lower: string | undefined;
}

export class Identities {
  readonly #dev: number;
  readonly #originals = new Map<number, number>();

  constructor(lowerDev: number, upperDev: number) {
    this.#dev = hash(`${lowerDev} ${upperDev}`) % 2 ** 31;
  }

  /** By path, since each name of a lower file becomes a file of its own when it is changed. */
  ofLower(path: string): number {
    return spread(hash(path), false);
  }

  ofUpper(ino: number): number {
    return this.#originals.get(ino) ?? spread(ino, true);
  }

  noteCopy(upperIno: number, shown: number): void {
    this.#originals.set(upperIno, shown);
  }

  show(stat: Stat, { isUpper, lower }: Source): Stat {
    const ino = isUpper ? this.ofUpper(stat.ino) : this.ofLower(lower!);
    // As on Linux, 1 says that a directory's subdirectories have not been counted.
    const nlink = !isUpper || (lower !== undefined && isDirectory(stat.mode)) ? 1 : stat.nlink;
    return { ...stat, dev: this.#dev, ino, nlink, version: spread(stat.version, isUpper) };
  }
}
