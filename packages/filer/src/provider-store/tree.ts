/**
 * A copy-on-write B+ tree, which gives a provider the order and the ranges that it lacks. An edit writes nothing: it
 * lists the records that the new tree needs and those that it no longer does. Its cost is that of the paths it touches.
 */

import type { Entry, KeyRange, Query } from '@cairnfs/cairnfs';
import type { Bytes } from '@cairnfs/core';
import type { Context } from './context.ts';
import { encodeNode, type Item, type NodeCache, PIECE_BYTES, randomKey, readBytes, type TreeNode } from './nodes.ts';

const NODE_BYTES = 32 * 1024;
const INLINE_BYTES = 8 * 1024;

/** A key and its new value, or none to delete it. */
type Change = readonly [key: string, value: Bytes | undefined];

const childOf = ([, value]: Item): string => (value as string[])[0]!;
const weigh = ([key, value]: Item): number => key.length + 8 + value.length * (Array.isArray(value) ? 40 : 1);
const byKey = (a: Item | Change, b: Item | Change): number => (a[0] < b[0] ? -1 : 1);

/** Whether the child at `index` can hold a key of the range. */
const overlaps = (items: Item[], index: number, { from, to }: KeyRange): boolean =>
  items[index]![0] < to && (index + 1 === items.length || items[index + 1]![0] > from);

export class Tree {
  /** The records that edits have made, and those that they have replaced. */
  readonly added = new Map<string, Bytes>();
  readonly dropped: string[] = [];
  readonly #context: Context;
  readonly #cache: NodeCache;
  readonly #nodes = new Map<string, Promise<TreeNode>>();
  readonly #pieces = new Map<string, Promise<Bytes>>();

  constructor(context: Context, cache: NodeCache) {
    this.#context = context;
    this.#cache = cache;
  }

  async answer(top: string | null, query: Query): Promise<Entry[]> {
    const { start = 0, end = Infinity } = 'key' in query ? query : {};
    const found = await this.find(top, 'key' in query ? { from: query.key, to: `${query.key}\0` } : query);
    return Promise.all(found.map(async ([key, value]): Promise<Entry> => [key, await this.#slice(value, start, end)]));
  }

  async find(top: string | null, range: KeyRange & { limit?: number }, found: Item[] = []): Promise<Item[]> {
    if (top === null) return found;
    const { isLeaf, items } = await this.#node(top);
    for (const [index, item] of items.entries()) {
      if (found.length >= (range.limit ?? Infinity) || item[0] >= range.to) break;
      if (isLeaf && item[0] >= range.from) found.push(item);
      else if (!isLeaf && overlaps(items, index, range)) await this.find(childOf(item), range, found);
    }
    return found;
  }

  /** Clears the ranges, then applies the changes, one to a key. Gives the new top. */
  async edit(top: string | null, clears: readonly KeyRange[], changes: Change[]): Promise<string | null> {
    let node = await this.#rewrite(top, clears, changes.toSorted(byKey));
    for (;;) {
      if (!node.isLeaf && node.items.length === 1) return childOf(node.items[0]!);
      const items = this.#store(node);
      if (items.length === 0) return null;
      node = { isLeaf: false, items };
    }
  }

  #node(key: string): Promise<TreeNode> {
    if (!this.#nodes.has(key)) this.#nodes.set(key, this.#cache.read(this.#context, key));
    return this.#nodes.get(key)!;
  }

  async #slice(value: Item[1], start: number, end: number): Promise<Bytes> {
    if (!Array.isArray(value)) return value.slice(start, end);
    const first = Math.floor(start / PIECE_BYTES);
    const parts = await Promise.all(
      value.slice(first, Math.ceil(end / PIECE_BYTES)).map(async (key, index) => {
        if (!this.#pieces.has(key)) this.#pieces.set(key, readBytes(this.#context, key));
        const offset = (first + index) * PIECE_BYTES;
        return (await this.#pieces.get(key)!).subarray(Math.max(0, start - offset), end - offset);
      }),
    );
    const bytes = new Uint8Array(parts.reduce((size, { length }) => size + length, 0));
    let at = 0;
    for (const part of parts) {
      bytes.set(part, at);
      at += part.length;
    }
    return bytes;
  }

  #add(bytes: Bytes): string {
    const key = randomKey();
    this.added.set(key, bytes);
    return key;
  }

  /** Stores a node's items as even nodes, or as none, and gives the items that name those. */
  #store({ isLeaf, items }: TreeNode): Item[] {
    const total = items.reduce((size, item) => size + weigh(item), 0);
    const share = total / Math.ceil(total / NODE_BYTES);
    const runs: Item[][] = [];
    let size = Infinity;
    for (const item of items) {
      // Two to a node at least, so that each level is narrower than the one below.
      if (size >= share && runs.at(-1)?.length !== 1) {
        runs.push([]);
        size = 0;
      }
      runs.at(-1)!.push(item);
      size += weigh(item);
    }
    return runs.map((run) => {
      const bytes = encodeNode({ isLeaf, items: run });
      const key = this.#add(bytes);
      this.#cache.keep(key, bytes);
      return [run[0]![0], [key]];
    });
  }

  /** The node as it is to be, of any size. */
  async #rewrite(key: string | null, clears: readonly KeyRange[], changes: Change[]): Promise<TreeNode> {
    const { isLeaf, items } = key === null ? { isLeaf: true, items: [] } : await this.#node(key);
    if (key !== null) this.dropped.push(key);
    if (isLeaf) return { isLeaf, items: this.#rewriteLeaf(items, clears, changes) };

    let next = 0;
    const children = await Promise.all(
      items.map((item, index) => {
        const [from, bound] = [next, items[index + 1]?.[0]];
        if (bound === undefined) next = changes.length;
        else while (next < changes.length && changes[next]![0] < bound) next++;
        const ranges = clears.filter((range) => overlaps(items, index, range));
        const isTouched = next > from || ranges.length > 0;
        return isTouched ? this.#rewrite(childOf(item), ranges, changes.slice(from, next)) : undefined;
      }),
    );
    // Neighbours that have both changed are stored together, which merges those that have shrunk.
    const result: Item[][] = [];
    for (let index = 0; index < items.length;) {
      const run: TreeNode[] = [];
      while (children[index]) run.push(children[index++]!);
      if (run.length === 0) result.push([items[index++]!]);
      else result.push(this.#store({ isLeaf: run[0]!.isLeaf, items: run.flatMap((node) => node.items) }));
    }
    return { isLeaf, items: result.flat() };
  }

  #rewriteLeaf(items: Item[], clears: readonly KeyRange[], changes: Change[]): Item[] {
    const changed = new Set(changes.map(([key]) => key));
    const result: Item[] = [];
    for (const [key, value] of items) {
      if (!changed.has(key) && !clears.some(({ from, to }) => key >= from && key < to)) result.push([key, value]);
      else if (Array.isArray(value)) this.dropped.push(...value);
    }
    for (const [key, value] of changes) {
      if (!value) continue;
      const piece = (_: unknown, index: number): string =>
        this.#add(value.subarray(index * PIECE_BYTES, (index + 1) * PIECE_BYTES));
      const length = Math.ceil(value.length / PIECE_BYTES);
      result.push([key, value.length <= INLINE_BYTES ? value : Array.from({ length }, piece)]);
    }
    return result.toSorted(byKey);
  }
}
