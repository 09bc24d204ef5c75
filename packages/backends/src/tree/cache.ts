/** What an entry costs beside its bytes, so that empty files are bounded too. */
const ENTRY_BYTES = 256;

/** Keeps the content that was used last, within a budget. */
export class ContentCache<K> {
  readonly #kept = new Map<K, Uint8Array>();
  #room: number;
  readonly #budget: number;

  constructor(budget = 32 * 1024 * 1024) {
    this.#room = this.#budget = budget;
  }

  get(key: K): Uint8Array | undefined {
    const bytes = this.#kept.get(key);
    if (bytes && this.#kept.delete(key)) this.#kept.set(key, bytes);
    return bytes;
  }

  set(key: K, bytes: Uint8Array): void {
    this.#drop(key);
    if (bytes.length + ENTRY_BYTES > this.#budget) return;
    this.#room -= bytes.length + ENTRY_BYTES;
    while (this.#room < 0) this.#drop(this.#kept.keys().next().value!);
    this.#kept.set(key, bytes);
  }

  #drop(key: K): void {
    const bytes = this.#kept.get(key);
    if (bytes && this.#kept.delete(key)) this.#room += bytes.length + ENTRY_BYTES;
  }
}

/** Shares work that is under way among all who ask for it. Neither its result nor its failure is kept. */
export class Underway<K, V> {
  readonly #running = new Map<K, Promise<V>>();

  join(key: K, start: () => Promise<V>): Promise<V> {
    const work = this.#running.get(key) ?? start().finally(() => this.#running.delete(key));
    this.#running.set(key, work);
    return work;
  }
}
