/**
 * Blocks, nodes and records of attributes never change, so files can share them. A record counts the references to
 * each. One whose count is damaged is taken to be shared, and is never freed.
 *
 * A reference is taken at once but given up late. It moves to a garbage record in the name of its inode, and
 * stays there for as long as anyone reads an older version of that inode. So a count can be too high for a
 * while, which costs a copy, but never too low.
 */

import { garbageKey, referencesKey } from '../format/keys.ts';
import type { Inode, Pointers, Release } from '../format/records.ts';
import type { Context } from '../state/context.ts';
import type { Step } from '../state/view.ts';

/** The references that `pointers` hold, at `height`, by target. */
export function releasesOf(pointers: Pointers, height: number): Release[] {
  const counts = new Map<number, number>();
  for (const pointer of pointers) if (pointer) counts.set(pointer.id, (counts.get(pointer.id) ?? 0) + 1);
  return [...counts].map(([id, count]) => ({ id, height, count, of: 'content' }));
}

const attributesOf = ({ attributes: id }: Pick<Inode, 'attributes'>): Release[] =>
  id ? [{ id, height: 0, count: 1, of: 'attributes' }] : [];

/** Every reference that an inode record holds. */
export const referencesOf = (inode: Pick<Inode, 'pointers' | 'height' | 'attributes'>): Release[] => [
  ...releasesOf(inode.pointers, inode.height),
  ...attributesOf(inode),
];

/** Whether the target's pointers go with it. */
export const isWholeNode = ({ height, of }: Release): boolean => height > 0 && of === 'content';

/** `Infinity` if the count is missing or damaged. */
export function* countReferences(context: Context, id: number): Step<number> {
  const count = yield* context.probe(referencesKey(id));
  return typeof count === 'number' ? count : Infinity;
}

/** Takes one more reference for each of `pointers`. */
export const retain = (context: Context, pointers: Pointers): Step => retainAll(context, releasesOf(pointers, 0));

export function* retainAll(context: Context, targets: readonly Release[]): Step {
  yield* context.preload(targets.map(({ id }) => referencesKey(id)));
  for (const { id, count } of targets) {
    const before = yield* countReferences(context, id);
    if (before !== Infinity) context.put(referencesKey(id), before + count);
  }
}

/** One change to an inode's content, which gathers the references that it gives up. */
export class Edit {
  readonly context: Context;
  readonly #releases: Release[] = [];

  constructor(context: Context) {
    this.context = context;
  }

  release(pointers: Pointers, height: number): void {
    this.#releases.push(...releasesOf(pointers, height));
  }

  releaseNodeOnly(id: number, height: number): void {
    this.#releases.push({ id, height, count: 1, of: 'shell' });
  }

  releaseAttributes(inode: Inode): void {
    this.#releases.push(...attributesOf(inode));
  }

  /** `serial` has to be new for this inode. */
  finish(ino: number, serial: number): void {
    if (this.#releases.length === 0) return;
    this.context.put(garbageKey(ino, serial), { timeMs: this.context.now, releases: this.#releases });
  }
}
