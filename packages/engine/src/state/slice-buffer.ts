import type { Bytes } from '@cairnfs/core';
import type { Entry } from '@cairnfs/store';
import type { Slice } from './view.ts';

const BUDGET_BYTES = 8 * 1024 * 1024;

const nameOf = ({ key, start, end }: Slice): string => `${key}:${start}:${end}`;

/** Parts of blocks, kept until the batch ends or a later load finds them over the budget. */
export class SliceBuffer {
  readonly #slices = new Map<string, Bytes>();
  #bytes = 0;

  get(slice: Slice): Bytes | undefined {
    return this.#slices.get(nameOf(slice));
  }

  /** A block that is missing is kept as no bytes. */
  keep(slices: readonly Slice[], answers: readonly Entry[][]): void {
    if (slices.length > 0 && this.#bytes > BUDGET_BYTES) this.clear();
    for (const [index, slice] of slices.entries()) {
      this.#slices.set(nameOf(slice), answers[index]![0]?.[1] ?? new Uint8Array());
      this.#bytes += slice.end - slice.start;
    }
  }

  clear(): void {
    if (this.#bytes > 0) this.#slices.clear();
    this.#bytes = 0;
  }
}
