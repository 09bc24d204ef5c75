/**
 * A page sends a `Refresh` with a port. The worker reads the stored routes again and sends a `Reply` on the port.
 * A page and a worker can be of different releases: add fields, and never change what one means.
 */

import type { DataKey } from '@cairnfs/core';

export interface Refresh {
  type: 'cairnfs:refresh';
  /** Also take control of the pages in scope. A hard reload leaves a page without. */
  claim: boolean;
  /** An encrypted volume that is being served, and its data key. */
  unlock?: Unlock | undefined;
  /** The page wants only blocking calls relayed, so the reply need not wait for the routes. */
  relayOnly?: boolean | undefined;
}

export interface Unlock extends DataKey {
  volume: string;
}

export interface Reply {
  /** The URLs that an app's own worker has set aside for routes. The ready-made worker has no such limit. */
  prefixes?: string[] | undefined;
  /** Why the worker could not do as asked. */
  error?: string | undefined;
}

export function refresh(claim: boolean, unlock?: Unlock): Refresh {
  return { type: 'cairnfs:refresh', claim, unlock };
}

/** Gives nothing for the app's own messages. */
export function decodeRefresh(data: unknown): Refresh | undefined {
  const { type, claim, unlock, relayOnly }: Record<string, unknown> = Object(data);
  const [key, { volume }]: [DataKey | undefined, Record<string, unknown>] = [decodeDataKey(unlock), Object(unlock)];
  const message = refresh(claim === true, key && typeof volume === 'string' ? { ...key, volume } : undefined);
  return type === message.type ? { ...message, relayOnly: relayOnly === true } : undefined;
}

export function decodeReply(data: unknown): Reply {
  const { prefixes, error }: Record<string, unknown> = Object(data);
  return {
    prefixes: Array.isArray(prefixes) ? prefixes.map(String) : undefined,
    error: typeof error === 'string' ? error : undefined,
  };
}

/** A worker that has no key for a volume sends this to each page, with a port on which to send a `DataKey`. */
export const keyRequest = (volume: string): { type: string; volume: string } => ({ type: 'cairnfs:key', volume });

/** Gives the name of the volume, and nothing for the app's own messages. */
export function decodeKeyRequest(data: unknown): unknown {
  const { type, volume }: Record<string, unknown> = Object(data);
  return type === keyRequest('').type ? volume : undefined;
}

export function decodeDataKey(data: unknown): DataKey | undefined {
  const { dataKey }: Record<string, unknown> = Object(data);
  return dataKey instanceof CryptoKey ? { dataKey } : undefined;
}
