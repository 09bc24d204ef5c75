/** The records of the tree on a provider. Each has a random key and never changes, so a cached one is never stale. */

import { type Bytes, fsError } from '@cairnfs/core';
import type { Context } from './context.ts';

/** A value that is too large for a leaf is kept in pieces of this size, so that a part of it can be read alone. */
export const PIECE_BYTES = 256 * 1024;
const CACHE_BYTES = 4 * 1024 * 1024;

/** In a leaf: a value, or the records of its pieces. In a branch: a child's lowest key, and its one record. */
export type Item = readonly [key: string, value: Bytes | string[]];

export interface TreeNode {
  isLeaf: boolean;
  items: Item[];
}

export const randomKey = (): string =>
  `cairnfs-${Array.from(crypto.getRandomValues(new Uint32Array(4)), (n) => n.toString(36).padStart(7, '0')).join('')}`;

export const unreadable = (key: string): Error =>
  fsError('EIO', { detail: `the provider's record ${key} is missing or damaged` });

/** The length of a JSON header, the header, and the values whose lengths it lists. */
export function encodeNode({ isLeaf, items }: TreeNode): Bytes {
  const listed = items.map(([key, value]) => [key, Array.isArray(value) ? value : value.length]);
  const header = new TextEncoder().encode(JSON.stringify([isLeaf, listed]));
  const parts = [header, ...items.flatMap(([, value]) => (Array.isArray(value) ? [] : [value]))];
  const bytes = new Uint8Array(parts.reduce((size, { length }) => size + length, 4));
  new DataView(bytes.buffer).setUint32(0, header.length);
  let at = 4;
  for (const part of parts) {
    bytes.set(part, at);
    at += part.length;
  }
  return bytes;
}

const isKey = (value: unknown): value is string => typeof value === 'string';

/** An item as the header lists it. Only a leaf has values of its own. */
function isListed(item: unknown, isLeaf: boolean): item is [string, number | string[]] {
  const [key, value]: unknown[] = Array.isArray(item) ? item : [];
  if (!isKey(key)) return false;
  if (Array.isArray(value)) return value.every(isKey) && (isLeaf || value.length === 1);
  return isLeaf && Number.isInteger(value) && Number(value) >= 0;
}

function decodeNode(bytes: Bytes): TreeNode | undefined {
  try {
    let at = 4 + new DataView(bytes.buffer, bytes.byteOffset).getUint32(0);
    const header = new TextDecoder().decode(bytes.subarray(4, at));
    const [isLeaf, listed] = JSON.parse(header) as [unknown, unknown[]];
    if (typeof isLeaf !== 'boolean' || !listed.every((item) => isListed(item, isLeaf))) return undefined;
    const items = listed.map(([key, value]): Item => [
      key,
      Array.isArray(value) ? value : bytes.subarray(at, (at += value)),
    ]);
    return at === bytes.length ? { isLeaf, items } : undefined;
  } catch {
    return undefined;
  }
}

/** The result may be the provider's own memory. */
export async function readBytes(context: Context, key: string): Promise<Bytes> {
  const value = await context.getBuffer(key);
  if (value instanceof ArrayBuffer) return new Uint8Array(value);
  if (!ArrayBuffer.isView(value)) throw unreadable(key);
  return new Uint8Array(value.buffer as ArrayBuffer, value.byteOffset, value.byteLength);
}

export class NodeCache {
  /** The least recently used is first. */
  readonly #nodes = new Map<string, { node: TreeNode; size: number }>();
  #bytes = 0;

  async read(context: Context, key: string): Promise<TreeNode> {
    const cached = this.#nodes.get(key);
    if (!cached) return this.keep(key, await readBytes(context, key));
    this.#nodes.delete(key);
    this.#nodes.set(key, cached);
    return cached.node;
  }

  keep(key: string, bytes: Bytes): TreeNode {
    const node = decodeNode(bytes);
    if (!node) throw unreadable(key);
    this.drop(key);
    this.#nodes.set(key, { node, size: bytes.length });
    this.#bytes += bytes.length;
    while (this.#bytes > CACHE_BYTES) this.drop(this.#nodes.keys().next().value!);
    return node;
  }

  drop(key: string): void {
    this.#bytes -= this.#nodes.get(key)?.size ?? 0;
    this.#nodes.delete(key);
  }
}
