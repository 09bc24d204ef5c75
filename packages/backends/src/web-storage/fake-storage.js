/** The standard's `Storage`, with a quota in characters. After `left` changes, its tab is dead. */
export class FakeStorage {
  used = 0;
  left = Infinity;
  #keys;

  constructor(quota = Infinity, items = new Map()) {
    Object.assign(this, { quota, items });
  }
  get length() {
    return this.items.size;
  }
  key(index) {
    return (this.#keys ??= [...this.items.keys()])[index] ?? null;
  }
  getItem(key) {
    return this.items.get(key) ?? null;
  }
  setItem(key, value) {
    this.#resize(key, key.length + value.length);
    this.items.set(key, value);
  }
  removeItem(key) {
    this.#resize(key, 0);
    this.items.delete(key);
  }
  #resize(key, size) {
    if (this.left-- <= 0) throw new Error('crashed');
    const growth = size - (this.items.has(key) ? key.length + this.items.get(key).length : 0);
    if (growth > 0 && this.used + growth > this.quota) throw new DOMException('full', 'QuotaExceededError');
    this.used += growth;
    this.#keys = undefined;
  }
}
