/**
 * A blocking request goes to the host on the same port as the others, once, and so keeps its place among them.
 * Only the reply needs another way, since a blocked thread gets no messages. It is read a window at a time, and
 * reading has no effect: a read that failed can be repeated without the call being applied twice.
 */

import type { DriverRequest } from '@cairnfs/core';

/** The way back: memory that both threads share, or a channel to the service worker, named by a secret. */
export type WayBack = { readonly memory: SharedArrayBuffer } | { readonly secret: string };

/** From client to host, beside Comlink's messages, whose answers would pile up in a blocked thread. */
export type Signal =
  | { readonly blocking: 'call'; readonly call: number; readonly request: DriverRequest }
  | { readonly blocking: 'read'; readonly call: number; readonly offset: number }
  /** Asks whether `call` is being carried out. A client of an older release names none, and means its latest. */
  | { readonly blocking: 'ping'; readonly call?: number }
  /** The reply has been read. */
  | { readonly blocking: 'forget' };

/** The number of a call that is never made. Reading its reply tests the way back. */
export const PROBE = 0;

/** A host that is at work shows it within this time. */
export const BEAT_MS = 2000;
/** After this many beats of silence a host counts as dead. */
export const SILENT_BEATS = 5;

/** Shared memory starts with two `Int32` cells: the window's length, or 0 while there is none, and a count of pings. */
export const LENGTH_CELL = 0;
export const PULSE_CELL = 1;
export const CELL_BYTES = 8;
export const MEMORY_WINDOW_BYTES = 1024 * 1024;
export const RELAY_WINDOW_BYTES = 4 * 1024 * 1024;

/**
 * A request to the relay has `SECRET CALL OFFSET` in this header, and a response has a `RelayStatus`. A client and
 * a service worker can be of different releases: never change what one of these means.
 */
export const RELAY_HEADER = 'Cairnfs-Relay';
export const RELAY_PATH = '/.cairnfs-relay';

export type RelayStatus = 'window' | 'busy' | 'silent' | 'refused';

/** What the relay asks on the channel. The answer has the same `id`, a `status` and perhaps a `window`. */
export interface Question {
  readonly id: string;
  /** The browser's id for whoever made the request. */
  readonly client: string;
  readonly call: number;
  readonly offset: number;
}

export const channelOf = (secret: string): BroadcastChannel => new BroadcastChannel(`cairnfs/relay/${secret}`);
