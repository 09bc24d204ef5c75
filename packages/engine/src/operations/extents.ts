/** Finding a file's content among its holes. It costs what is stored, however large the holes are. */

import type { Extents } from '@cairnfs/core';
import { nodeKey } from '../format/keys.ts';
import { FANOUT, PAGE_BYTES, type Pointers } from '../format/records.ts';
import type { Step } from '../state/view.ts';
import { openOrTake, readableFile } from './data.ts';
import type { Operation } from './operation.ts';

/** One answer covers at most this many stored pages, so that it loads a bounded number of nodes. */
const MAX_PAGES = 1024;

export const extents: Operation<'extents'> = function* (context, { file, position }) {
  const { inode } = yield* readableFile(context, (yield* openOrTake(context, file)).descriptor);
  const stretches: Extents['stretches'] = [];
  let pages = 0;

  function add(start: number, end: number): void {
    if (end <= Math.max(start, position) || pages++ >= MAX_PAGES) return;
    const last = stretches.at(-1);
    if (last?.[1] === start) last[1] = end;
    else stretches.push([Math.max(start, position), end]);
  }

  function* visit(pointers: Pointers, height: number, base: number): Step {
    const span = FANOUT ** height * PAGE_BYTES;
    for (const [index, pointer] of pointers.entries()) {
      const start = base + index * span;
      if (!pointer || start + span <= position || pages >= MAX_PAGES) continue;
      if (height === 0) add(start, start + span);
      else yield* visit(yield* context.get(nodeKey(pointer.id)), height - 1, start);
    }
  }

  yield* visit(inode.pointers, inode.height, 0);
  const tailStart = inode.size - (inode.size % PAGE_BYTES);
  add(tailStart, tailStart + inode.tail.length);
  return { size: inode.size, stretches };
};
