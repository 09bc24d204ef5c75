import { type Bytes, type FsError, fsError } from '@cairnfs/core';

/** The keys from `from` up to, but not including, `to`. Keys are ordered by UTF-16 code unit. */
export interface KeyRange {
  from: string;
  to: string;
}

export type Entry = readonly [key: string, value: Bytes];

/** One value; or its bytes from `start` up to `end`; or the first `limit` entries of a range. */
export type Query = { key: string; start?: number; end?: number } | (KeyRange & { limit?: number });

export interface Answers {
  /** Absent until the first write. */
  head: string | undefined;
  /** For each query, the entries found, in key order. */
  entries: Entry[][];
}

export interface Write {
  /** The write applies only if this is the stored head… */
  head: string | undefined;
  /** …and this key is absent. The entry is then stored, before the rest. */
  claim: Entry;
  /** Applied in this order: `clears`, `deletes`, `puts`, `head`. */
  changes?: { clears: readonly KeyRange[]; deletes: readonly string[]; puts: readonly Entry[]; head: string };
  /** A store that has `room` also sets this many bytes aside, until the head is replaced or they are released. */
  room?: number;
  /** Resolve only once the write, and those before it, would survive a power cut. */
  strict?: boolean;
}

/**
 * An ordered key-value store with one extra slot, the head, that makes writes conditional. Each call is one
 * transaction, and transactions are serializable. No call keeps a transaction open while it waits for the
 * caller's thread, so a frozen tab holds nobody up.
 *
 * A store copies the bytes that it keeps, and the bytes that it returns belong to the caller.
 *
 * A call rejects with `ENODEV` or `EMEDIUMTYPE` when the store is gone for good, and a write with `ENOSPC` when
 * it did not fit. After any other rejection a write may or may not have applied, and may still apply later. `EBUSY`
 * says that the store has not answered in time, so the engine does not try again.
 */
export interface Store {
  read(queries: readonly Query[]): Promise<Answers>;
  /**
   * Resolves to whether the write applied, all of it. A write that is nothing but a claim may leave its entry
   * behind although the head was another, which lets IndexedDB do it in one round trip.
   */
  write(write: Write): Promise<boolean>;
  /** Calls `listener` when the store may have gone, until the function that it returns is called. */
  onDisconnect?(listener: () => void): () => void;
  /** Only a store that can fill up needs this. A codec passes it on as it is. */
  readonly room?: Room | undefined;
  /** Set by the first read, if the store is empty because what it held was lost. The volume reports it. */
  readonly dataLoss?: Error | undefined;
  close(): void;
}

/** How to get room in a full store. None of this changes the head or a record of the volume. */
export interface Room {
  /**
   * Sets room aside, unless that has been done. Rejects with `ENOSPC` if there is not enough. With `adding`, the bytes
   * that are about to be written, it may go by what it has lately seen.
   */
  reserve(adding?: number): Promise<void>;
  /** Gives up what was set aside, by anyone. It works in a full store. */
  release(): Promise<void>;
  /** Has the store give back the room of what was deleted. */
  compact(): Promise<void>;
}

/** A codec gives an entry whose name it cannot read one that starts with this, and by which it can be deleted. */
export const NAMELESS = '\0';

/**
 * What stands between the engine and a store. Every key and every value passes through it. It may replace the
 * part of a key after the first `/`, which is the only place where a key holds a name. Keys that differ only there
 * then come in an order of the codec's own, in which a range can start only just after a key: at `key + '\0'`.
 */
export interface Codec {
  /** Recorded in the head, so that a volume is never read through the wrong codec. */
  readonly name: string;
  wrap(store: Store): Store;
}

/** The codec of a volume that is not encrypted. */
export const plainCodec: Codec = { name: 'plain', wrap: (store) => store };

export function volumeDeleted(): FsError {
  return fsError('ENODEV', { detail: 'the volume was deleted' });
}

export function quotaFull(): FsError {
  return fsError('ENOSPC', { detail: "the origin's quota is full" });
}

export function newerFormat(): FsError {
  return fsError('EMEDIUMTYPE', { detail: 'the volume is in a newer format; update cairnfs to open it' });
}
