/**
 * The volume as a snapshot has it. Of a record's versions, the snapshot sees the one that was born before it and
 * is either still in place or in a layer from its own on. Blocks, nodes and attributes never change.
 */

import type { Bytes } from '@cairnfs/core';
import { idOf, inodeKey, layerKey, listingOf, liveKey } from '../format/keys.ts';
import { type Catalog, DAMAGED } from '../format/records.ts';
import type { Context } from '../state/context.ts';
import { Draft } from '../state/draft.ts';
import { type Listing, NOT_LOADED, type RecordView, type Slice, type Step } from '../state/view.ts';
import { layersFrom } from './catalog.ts';

const hasVersions = (key: string): boolean => key[0] === 'i' || key[0] === 'd';

export class SnapshotView implements RecordView {
  /** What operations on the snapshot work through. It may not write. */
  readonly context: Context;
  readonly #live: Context;
  readonly #number: number;
  readonly #layers: readonly number[];
  readonly #records = new Map<string, unknown>();
  readonly #listings = new Map<string, Listing>();

  constructor(live: Context, catalog: Catalog, number: number) {
    this.#live = live;
    this.#number = number;
    this.#layers = layersFrom(catalog, number);
    // Another `dev`, so that a file and its old self do not pass for the same file.
    const caller = { ...live.caller, readOnly: true, isInPast: true, dev: (live.caller.dev ^ number) >>> 0 };
    this.context = live.on(new Draft(this, live.draft.descriptors), caller);
  }

  record(key: string): unknown {
    if (!hasVersions(key)) return key[0] === 'g' ? undefined : this.#live.draft.record(key);
    const listing = this.#listings.get(listingOf(key) ?? '');
    if (listing) return listing.get(key);
    return this.#records.has(key) ? this.#records.get(key) : NOT_LOADED;
  }

  listing(prefix: string): Listing | typeof NOT_LOADED {
    return this.#listings.get(prefix) ?? NOT_LOADED;
  }

  slice(slice: Slice): Bytes | typeof NOT_LOADED {
    return this.#live.draft.slice(slice);
  }

  /** Runs work on `context`, and turns what it misses into what the volume has to load. */
  *run<T>(work: Step<T>): Step<T> {
    for (;;) {
      const next = work.next();
      if (next.done) return next.value;
      const { records = [], listings = [], slices } = next.value;
      yield* this.#loadRecords([...records.filter(hasVersions), ...listings.map((prefix) => inodeKey(idOf(prefix)))]);
      yield* this.#loadListings(listings);
      yield* this.#live.preload(records.filter((key) => !hasVersions(key)));
      if (slices) yield { slices };
    }
  }

  /** A damaged record might be the one, so it counts if no other does. */
  #choose(versions: readonly unknown[]): unknown {
    return versions.find((record) => this.#sees(record)) ?? versions.find((record) => record === DAMAGED);
  }

  #sees(record: unknown): boolean {
    return record instanceof Object && (record as { born: number }).born < this.#number;
  }

  *#loadRecords(wanted: readonly string[]): Step {
    const live = this.#live;
    const keys = wanted.filter((key) => !this.#records.has(key));
    yield* live.preload(keys);
    const places: string[][] = [];
    for (const key of keys) {
      const layers = this.#sees(yield* live.probe(key)) ? [] : this.#layers;
      places.push([key, ...layers.map((layer) => layerKey(layer, key))]);
    }
    yield* live.preload(places.flat());
    for (const each of places) {
      const versions: unknown[] = [];
      for (const key of each) versions.push(yield* live.probe(key));
      this.#records.set(each[0]!, this.#choose(versions));
    }
  }

  *#loadListings(prefixes: readonly string[]): Step {
    const live = this.#live;
    const places: string[][] = [];
    for (const prefix of prefixes) {
      const layers = this.#sees(yield* live.probe(inodeKey(idOf(prefix)))) ? [] : this.#layers;
      places.push([prefix, ...layers.map((layer) => layerKey(layer, prefix))]);
    }
    yield* live.preload([], places.flat());
    for (const each of places) {
      const merged = new Map<string, unknown>();
      for (const prefix of each) {
        for (const [stored, record] of yield* live.listing(prefix)) {
          const key = prefix === each[0] ? stored : liveKey(stored);
          const chosen = this.#choose([merged.get(key), record]);
          if (chosen) merged.set(key, chosen);
        }
      }
      this.#listings.set(each[0]!, merged);
    }
  }
}
