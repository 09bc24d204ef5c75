/** What an operation works through: a draft, the caller's identity, and the time of the call. */

import type { Bytes, Chroot } from '@cairnfs/core';
import type { Key } from '../format/keys.ts';
import { DAMAGED, damagedRecord } from '../format/records.ts';
import type { Draft } from './draft.ts';
import { type Listing, NOT_LOADED, type Slice, type Step } from './view.ts';

/** Who is calling. */
export interface Credentials {
  readonly uid: number;
  readonly gid: number;
  readonly umask: number;
  readonly readOnly: boolean;
  /** Changes leave these times as they are. */
  readonly noctime?: boolean | undefined;
  readonly nomtime?: boolean | undefined;
}

/** What all the calls on one engine share. */
export interface Caller extends Credentials {
  /** The volume's number in `stat`. */
  readonly dev: number;
  /** The records are a snapshot's, where listing a directory costs as much as it is large today. */
  readonly isInPast?: boolean;
  /** The real path of the directory that is `/` to this call, unless that is the volume's root. */
  readonly root?: string | undefined;
  /** An id that no engine has used or will, or `undefined` until more are reserved. */
  nextId(): number | undefined;
  nextDescriptor(): number;
  /** Lets other engines know, now and then, that long work is still going on. */
  pulse(): void;
}

/**
 * One piece of work. It may run several times before it is stored, and gets the same time, ids and descriptor
 * number each time, so that on the same records it gives the same result.
 */
export interface Call<T = unknown> {
  readonly run: (context: Context) => Step<T>;
  readonly timeMs: number;
  readonly ids: number[];
  fd?: number;
  /** The descriptor that it closes. As on Linux, that is closed even if the store fails the call. */
  closes?: number;
}

export function newCall<T>(run: Call<T>['run'], timeMs: number): Call<T> {
  return { run, timeMs, ids: [] };
}

export class Context {
  readonly draft: Draft;
  readonly caller: Caller;
  readonly #call: Call;
  #made: Set<number> | undefined;

  constructor(draft: Draft, caller: Caller, call: Call) {
    this.draft = draft;
    this.caller = caller;
    this.#call = call;
  }

  get now(): number {
    return this.#call.timeMs;
  }

  /** The same call, on other records and as another caller. */
  on(draft: Draft, caller: Caller): Context {
    return new Context(draft, caller, this.#call);
  }

  /** The same call, confined. The two contexts count their ids together, or they would give out the same ones. */
  confined(chroot: Chroot | undefined): Context {
    if (!chroot) return this;
    const root = chroot.root === '/' ? undefined : chroot.root;
    const context = this.on(this.draft, { ...this.caller, root, readOnly: this.caller.readOnly || chroot.readOnly });
    context.#made = this.#made ??= new Set();
    return context;
  }

  /** Whether this run of the call was given `id`, so that nothing stored before it has that number. */
  hasMade(id: number): boolean {
    return this.#made?.has(id) ?? false;
  }

  /** A context whose changes go nowhere. */
  rehearsal(): Context {
    return new Context(this.draft.fork(), this.caller, newCall(this.#call.run, this.now));
  }

  /** The record, if there is one, damaged or not. */
  *probe<T>(key: Key<T>): Step<T | undefined | typeof DAMAGED> {
    this.caller.pulse();
    for (;;) {
      const record = this.draft.record(key);
      if (record !== NOT_LOADED) return record as T | undefined | typeof DAMAGED;
      yield { records: [key] };
    }
  }

  /** The record, if there is one. */
  *find<T>(key: Key<T>): Step<T | undefined> {
    const record = yield* this.probe(key);
    if (record === DAMAGED) throw damagedRecord(key);
    return record;
  }

  /** A record that something refers to, and so has to be there. */
  *get<T>(key: Key<T>): Step<T> {
    const record = yield* this.probe(key);
    if (record === undefined || record === DAMAGED) throw damagedRecord(key);
    return record;
  }

  /** Loads in one step what would otherwise be missed one by one. */
  *preload(keys: readonly string[], prefixes: readonly string[] = []): Step {
    const records = keys.filter((key) => this.draft.record(key) === NOT_LOADED);
    const listings = prefixes.filter((prefix) => this.draft.listing(prefix) === NOT_LOADED);
    if (records.length + listings.length > 0) yield { records, listings };
  }

  *listing(prefix: string): Step<Listing> {
    for (;;) {
      const listing = this.draft.listing(prefix);
      if (listing !== NOT_LOADED) return listing;
      yield { listings: [prefix] };
    }
  }

  *slices(wanted: readonly Slice[]): Step<Bytes[]> {
    let found = wanted.map((slice) => this.draft.slice(slice));
    while (found.includes(NOT_LOADED)) {
      yield { slices: wanted.filter((_, index) => found[index] === NOT_LOADED) };
      found = found.map((data, index) => (data === NOT_LOADED ? this.draft.slice(wanted[index]!) : data));
    }
    return found as Bytes[];
  }

  put<T>(key: Key<T>, record: T): void {
    this.draft.set(key, record);
  }

  delete(key: string): void {
    this.caller.pulse();
    this.draft.set(key, undefined);
  }

  /** A number for an inode, a block, a node or a version. None is ever used twice in a volume. */
  *newId(): Step<number> {
    const { ids } = this.#call;
    const made = (this.#made ??= new Set());
    while (ids.length === made.size) {
      const next = this.caller.nextId();
      if (next === undefined) yield { ids: true };
      else ids.push(next);
    }
    const id = ids[made.size]!;
    made.add(id);
    return id;
  }

  /** The number for the one descriptor that a call may open. */
  newDescriptor(): number {
    while (this.#call.fd === undefined || this.draft.descriptors.get(this.#call.fd)) {
      this.#call.fd = this.caller.nextDescriptor();
    }
    return this.#call.fd;
  }
}
