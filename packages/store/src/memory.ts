import type { Bytes } from '@cairnfs/core';
import { SortedKeys } from './sorted-keys.ts';
import { type Answers, type Entry, type Query, type Store, volumeDeleted, type Write } from './store.ts';

/** A store in memory. Any number of engines may share one, and it keeps its content when they close. */
export class MemoryStore implements Store {
  readonly #values = new Map<string, Bytes>();
  readonly #keys = new SortedKeys();
  readonly #listeners = new Set<() => void>();
  #head: string | undefined;
  #destroyed = false;

  async read(queries: readonly Query[]): Promise<Answers> {
    if (this.#destroyed) throw volumeDeleted();
    return { head: this.#head, entries: queries.map((query) => this.#answer(query)) };
  }

  async write({ head, claim, changes }: Write): Promise<boolean> {
    if (this.#destroyed) throw volumeDeleted();
    if (head !== this.#head || this.#values.has(claim[0])) return false;
    this.#put(claim);
    if (!changes) return true;
    for (const key of changes.clears.flatMap((range) => this.#keys.within(range))) this.#delete(key);
    for (const key of changes.deletes) this.#delete(key);
    for (const entry of changes.puts) this.#put(entry);
    this.#head = changes.head;
    return true;
  }

  onDisconnect(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }

  close(): void {}

  /** Drops the content, and ends every engine that uses the store. */
  destroy(): void {
    this.#destroyed = true;
    this.#values.clear();
    for (const listener of this.#listeners) listener();
  }

  #answer(query: Query): Entry[] {
    if ('from' in query)
      return this.#keys.within(query, query.limit).map((key) => [key, this.#values.get(key)!.slice()]);
    const value = this.#values.get(query.key);
    return value ? [[query.key, value.slice(query.start, query.end)]] : [];
  }

  #put([key, value]: Entry): void {
    this.#values.set(key, new Uint8Array(value));
    this.#keys.add(key);
  }

  #delete(key: string): void {
    if (this.#values.delete(key)) this.#keys.delete(key);
  }
}
