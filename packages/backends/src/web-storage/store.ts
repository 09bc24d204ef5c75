/**
 * A store in a `Storage`, where only one `setItem` is atomic. A write never replaces a record's item. It adds items
 * under the next serial number, commits by putting that number in the root, and then removes what they supersede.
 * So the items mean the same after any prefix of those steps: for each key, the newest that the root has reached.
 */

import { type Bytes, isFsError } from '@cairnfs/core';
import type { Answers, Entry, KeyRange, Query, Room, Store, Write } from '@cairnfs/store';
import { FORMAT, type Items, parseRecordName, parseRoot, recordName, type Root, toBytes, toText } from './items.ts';
import { Reserve } from './reserve.ts';

const ROOT = 'root';

export class WebStore implements Store {
  readonly room: Room;
  readonly #items: Items;
  #root: Root = { format: FORMAT, serial: 0 };
  /** The root's text when the fields below were true. */
  #seen: string | undefined;
  readonly #serials = new Map<string, number>();
  /** The items that do not count. */
  #litter: string[] = [];

  constructor(items: Items) {
    this.#items = items;
    this.room = new Reserve(items);
  }

  /** How many writes this thread can see. */
  get serial(): number {
    const text = this.#items.get(ROOT);
    return text === undefined ? 0 : parseRoot(text).serial;
  }

  async read(queries: readonly Query[]): Promise<Answers> {
    this.#refresh();
    return { head: this.#root.head, entries: queries.map((query) => this.#answer(query)) };
  }

  async write({ head, claim, changes }: Write): Promise<boolean> {
    this.#refresh();
    if (head !== this.#root.head || this.#serials.has(claim[0])) return false;
    const puts = new Map<string, Bytes>([claim]);
    const gone = new Set([
      ...(changes?.clears ?? []).flatMap((range) => this.#within(range)),
      ...(changes?.deletes ?? []),
    ]);
    if (gone.has(claim[0]) || changes?.clears.some(({ from, to }) => from <= claim[0] && claim[0] < to)) puts.clear();
    for (const [key, value] of changes?.puts ?? []) puts.set(key, value);
    const dropped = [...gone].filter((key) => this.#serials.has(key) && !puts.has(key));
    this.#commit({ format: FORMAT, serial: this.#root.serial + 1, head: changes?.head ?? head, dropped }, puts);
    return true;
  }

  close(): void {}

  #commit(root: Root & { dropped: string[] }, puts: Map<string, Bytes>): void {
    this.#sweep();
    // This tells every connection to look for litter, should we get no further.
    this.#setRoot({ ...this.#root, dropped: [] });
    try {
      for (const [key, value] of puts) {
        this.#litter.push(recordName(key, root.serial));
        this.#items.set(this.#litter.at(-1)!, toText(value));
      }
      this.#setRoot(root);
    } catch (error) {
      // After any other failure the root may have been replaced, so the next call looks first.
      if (isFsError(error, 'ENOSPC')) this.#sweep();
      throw error;
    }
    const superseded = [...puts.keys(), ...root.dropped].filter((key) => this.#serials.has(key));
    this.#litter = superseded.map((key) => recordName(key, this.#serials.get(key)!));
    for (const key of root.dropped) this.#serials.delete(key);
    for (const key of puts.keys()) this.#serials.set(key, root.serial);
    this.#sweep();
  }

  #sweep(): void {
    for (const name of this.#litter.splice(0)) this.#items.remove(name);
    if (this.#root.dropped) this.#setRoot({ ...this.#root, dropped: undefined });
  }

  #setRoot(root: Root): void {
    const text = JSON.stringify(root);
    this.#items.set(ROOT, text);
    [this.#root, this.#seen] = [root, text];
  }

  #refresh(): void {
    const text = this.#items.get(ROOT);
    if (text !== undefined && text === this.#seen && !this.#root.dropped) return;
    const records = this.#items.names().flatMap((name) => {
      const record = parseRecordName(name);
      return record ? [record] : [];
    });
    records.sort(([, a], [, b]) => b - a);
    // Records that have lost their root all count, so that the engine finds a damaged volume and leaves it alone.
    const root = text === undefined ? { format: FORMAT, serial: records[0]?.[1] ?? 0 } : parseRoot(text);
    const dropped = new Set(root.dropped);
    [this.#root, this.#seen, this.#litter] = [root, text, []];
    this.#serials.clear();
    for (const [key, serial] of records) {
      if (serial > root.serial || dropped.has(key) || this.#serials.has(key))
        this.#litter.push(recordName(key, serial));
      else this.#serials.set(key, serial);
    }
  }

  #within({ from, to }: KeyRange): string[] {
    return [...this.#serials.keys()].filter((key) => from <= key && key < to).toSorted();
  }

  #answer(query: Query): Entry[] {
    if ('key' in query) return this.#entry(query.key, query.start, query.end);
    return this.#within(query)
      .slice(0, query.limit)
      .flatMap((key) => this.#entry(key));
  }

  #entry(key: string, start?: number, end?: number): Entry[] {
    const serial = this.#serials.get(key);
    const text = serial === undefined ? serial : this.#items.get(recordName(key, serial));
    return text === undefined ? [] : [[key, toBytes(text.slice(start, end))]];
  }
}
