/** Pages into blocks, and back. A page is checked against its pointer's checksum every time it is read. */

import type { Bytes } from '@cairnfs/core';
import { checksum } from '../format/checksum.ts';
import { blockKey, referencesKey } from '../format/keys.ts';
import { BLOCK_PAGES, damagedRecord, PAGE_BYTES, type Pointer, type Pointers } from '../format/records.ts';
import type { Context } from '../state/context.ts';
import type { Step } from '../state/view.ts';

const BLOCK_BYTES = BLOCK_PAGES * PAGE_BYTES;

/** Stores `data`, a whole number of pages, and gives pointers that each hold a reference. */
export function* storePages(context: Context, data: Bytes): Step<Pointer[]> {
  const pointers: Pointer[] = [];
  for (let start = 0; start < data.length; start += BLOCK_BYTES) {
    const id = yield* context.newId();
    const block = data.subarray(start, start + BLOCK_BYTES);
    context.put(blockKey(id), block);
    context.draft.blockBytes += block.length;
    context.put(referencesKey(id), block.length / PAGE_BYTES);
    for (let offset = 0; offset < block.length; offset += PAGE_BYTES) {
      pointers.push({ id, pages: 1, offset, checksum: checksum(block.subarray(offset, offset + PAGE_BYTES)) });
    }
  }
  return pointers;
}

/** Pages that lie one after the other in one block, from the one at `index`. */
interface Run {
  index: number;
  key: string;
  start: number;
  end: number;
}

function findRuns(pages: Pointers): Run[] {
  const runs: Run[] = [];
  pages.forEach((page, index) => {
    if (!page) return;
    const before = pages[index - 1];
    if (before?.id === page.id && before.offset + PAGE_BYTES === page.offset) runs.at(-1)!.end += PAGE_BYTES;
    else runs.push({ index, key: blockKey(page.id), start: page.offset, end: page.offset + PAGE_BYTES });
  });
  return runs;
}

/** The stored stretches of `pages`, each with the index of its first page. Holes are left out. */
export function* loadPages(context: Context, pages: Pointers): Step<[index: number, data: Bytes][]> {
  const runs = findRuns(pages);
  const slices = yield* context.slices(runs);
  return runs.map(({ index, key, start, end }, run) => {
    const data = slices[run]!;
    if (data.length !== end - start) throw damagedRecord(key);
    for (let offset = 0, at = index; offset < data.length; offset += PAGE_BYTES, at++) {
      if (checksum(data.subarray(offset, offset + PAGE_BYTES)) !== pages[at]!.checksum) throw damagedRecord(key);
    }
    return [index, data];
  });
}
