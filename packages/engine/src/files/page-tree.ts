/**
 * The radix tree from a page's number to its place in a block. Its top level is in the inode; the nodes below
 * are copied on write. So one version of a file is one inode record, and a change costs the path that it touches.
 */

import { nodeKey, referencesKey } from '../format/keys.ts';
import { FANOUT, type Pointer, type Pointers } from '../format/records.ts';
import type { Context } from '../state/context.ts';
import type { Step } from '../state/view.ts';
import { countReferences, type Edit, retain } from './references.ts';

export interface PageTree {
  readonly height: number;
  readonly pointers: Pointers;
}

/** The pages from `first` up to `end`, and what they become. With no `pages` they become a hole. */
interface Replacement {
  readonly first: number;
  readonly end: number;
  readonly pages: Pointers | undefined;
}

export const countPages = (pointers: Pointers): number =>
  pointers.reduce((sum, pointer) => sum + (pointer?.pages ?? 0), 0);

/** The indexes in a level that starts at page `base` whose pages overlap `first..end`. */
function overlap(height: number, base: number, first: number, end: number): [from: number, to: number] {
  const span = FANOUT ** height;
  return [Math.max(0, Math.floor((first - base) / span)), Math.min(FANOUT, Math.ceil((end - base) / span))];
}

/** The pointers to the pages from `first` up to `end`. Each level of the tree is loaded in one step. */
export function* findPages(context: Context, tree: PageTree, first: number, end: number): Step<Pointers> {
  let level = [{ base: 0, pointers: tree.pointers }];
  for (let height = tree.height; ; height--) {
    const found: { base: number; pointer: Pointer }[] = [];
    for (const { base, pointers } of level) {
      const [from, to] = overlap(height, base, first, end);
      for (let index = from; index < to; index++) {
        const pointer = pointers[index];
        if (pointer) found.push({ base: base + index * FANOUT ** height, pointer });
      }
    }
    if (height === 0) {
      const pages = Array.from<Pointer | undefined>({ length: end - first });
      for (const { base, pointer } of found) pages[base - first] = pointer;
      return pages;
    }
    yield* context.preload(found.map(({ pointer }) => nodeKey(pointer.id)));
    level = [];
    for (const { base, pointer } of found) level.push({ base, pointers: yield* context.get(nodeKey(pointer.id)) });
  }
}

/** Puts `pages` in the tree from page `first` on. The caller already holds their references. */
export function* setPages(edit: Edit, tree: PageTree, first: number, pages: Pointers): Step<PageTree> {
  if (pages.length === 0) return tree;
  const end = first + pages.length;
  let { height, pointers } = tree;
  for (; end > FANOUT ** (height + 1); height++) pointers = [yield* storeNode(edit.context, pointers)];
  return { height, pointers: yield* replace(edit, pointers, height, 0, { first, end, pages }) };
}

/** Drops the pages from `first` on. */
export function* cutPages(edit: Edit, { height, pointers }: PageTree, first: number): Step<PageTree> {
  const kept = yield* replace(edit, pointers, height, 0, { first, end: Infinity, pages: undefined });
  return { height: kept.length > 0 ? height : 0, pointers: kept };
}

function* replace(edit: Edit, level: Pointers, height: number, base: number, change: Replacement): Step<Pointers> {
  const span = FANOUT ** height;
  const result = [...level];
  const dropped: Pointer[] = [];
  const [from, to] = overlap(height, base, change.first, change.end);
  for (let index = from; index < to; index++) {
    const start = base + index * span;
    const old = level[index];
    const isWhole = change.first <= start && start + span <= change.end;
    if (old && isWhole) dropped.push(old);
    if (height === 0) {
      result[index] = change.pages?.[start - change.first];
    } else if (!change.pages && (isWhole || !old)) {
      result[index] = undefined;
    } else {
      const below = old && !isWhole ? yield* takeNode(edit, old.id, height) : [];
      result[index] = yield* storeNode(edit.context, yield* replace(edit, below, height - 1, start, change));
    }
  }
  edit.release(dropped, height);
  return result.slice(0, result.findLastIndex(Boolean) + 1);
}

/** Gives up a node for its pointers, whose references the caller then holds. */
function* takeNode(edit: Edit, id: number, height: number): Step<Pointers> {
  const pointers = yield* edit.context.get(nodeKey(id));
  if ((yield* countReferences(edit.context, id)) === 1) {
    edit.releaseNodeOnly(id, height);
  } else {
    yield* retain(edit.context, pointers);
    edit.release([nodePointer(id, pointers)], height);
  }
  return pointers;
}

function* storeNode(context: Context, pointers: Pointers): Step<Pointer | undefined> {
  if (!pointers.some(Boolean)) return undefined;
  const id = yield* context.newId();
  context.put(nodeKey(id), pointers);
  context.put(referencesKey(id), 1);
  return nodePointer(id, pointers);
}

function nodePointer(id: number, pointers: Pointers): Pointer {
  return { id, pages: countPages(pointers), offset: 0, checksum: 0 };
}
