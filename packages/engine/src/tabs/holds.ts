/**
 * Tells the other engines which inodes this one has open, so that none of them reclaims what it still reads.
 *
 * A hold is a shared lock, so it ends when its tab dies. It is taken before the generation is confirmed for the
 * call that opens the file; a reclaimer asks who holds what after it has seen the garbage. So a hold that is not
 * seen was taken on a state in which the garbage was already out of reach.
 */

import { setOrDelete } from '../state/draft.ts';
import type { Descriptor } from '../state/view.ts';
import type { Locks } from './environment.ts';

/** `open` keeps an inode that has lost its names. `version` also keeps what the inode gives up. */
export type HoldKind = 'open' | 'version';

export class Holds {
  onRelease: (() => void) | undefined;
  readonly #locks: Locks | undefined;
  readonly #prefix: string;
  /** How many of our descriptors need each hold. */
  readonly #users = new Map<string, number>();
  readonly #releases = new Map<string, (() => void) | undefined>();
  readonly #maybeUnused = new Set<string>();

  constructor(locks: Locks | undefined, prefix: string) {
    this.#locks = locks;
    this.#prefix = prefix;
  }

  /** False if there are no locks, and the other engines' holds cannot be seen. */
  get areVisible(): boolean {
    return this.#locks !== undefined;
  }

  #name(kind: HoldKind, ino: number): string {
    return `${this.#prefix}/${kind}/${ino}`;
  }

  #nameFor({ ino, version }: Descriptor): string {
    return this.#name(version ? 'version' : 'open', ino);
  }

  /** Takes the holds that `descriptors` need. Gives `undefined` if it has them all. */
  take(descriptors: Iterable<Descriptor | undefined>): Promise<unknown> | undefined {
    const locks = this.#locks;
    if (!locks) return undefined;
    const missing = new Set<string>();
    for (const descriptor of descriptors) {
      const name = descriptor && this.#nameFor(descriptor);
      if (name !== undefined && !this.#releases.has(name)) missing.add(name);
    }
    if (missing.size === 0) return undefined;
    return Promise.all(
      Array.from(missing, async (name) => {
        this.#releases.set(name, await locks.acquire(name, { mode: 'shared', how: 'wait' }));
        this.#maybeUnused.add(name);
      }),
    );
  }

  /** Counts a descriptor in (1) or out (-1). */
  count(descriptor: Descriptor, step: 1 | -1): void {
    const name = this.#nameFor(descriptor);
    setOrDelete(this.#users, name, (this.#users.get(name) ?? 0) + step || undefined);
    if (step < 0) this.#maybeUnused.add(name);
  }

  releaseUnused(): void {
    for (const name of this.#maybeUnused) {
      if (this.#users.has(name)) continue;
      this.#releases.get(name)?.();
      this.#releases.delete(name);
      this.onRelease?.();
    }
    this.#maybeUnused.clear();
  }

  releaseAll(): void {
    for (const release of this.#releases.values()) release?.();
    this.#releases.clear();
    this.#users.clear();
  }

  /** Asks who holds what now, here and in every other engine. */
  async survey(): Promise<(kind: HoldKind, ino: number) => boolean> {
    const held = await this.#locks?.held();
    return (kind, ino) => this.#users.has(this.#name(kind, ino)) || held?.has(this.#name(kind, ino)) === true;
  }
}
