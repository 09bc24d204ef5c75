/** What crosses the port. Both ends expose an object through Comlink on the same port, so messages keep their order. */

import { type Change, describeError, type DriverRequest } from '@cairnfs/core';
import type { WayBack } from './blocking/protocol.ts';

/** An error as data, since Comlink keeps none of a thrown error's own fields. */
export interface Failure {
  readonly name: string;
  readonly message: string;
  readonly fields: Record<string, unknown>;
}

export type Reply = { readonly value: unknown } | { readonly failure: Failure };

export interface Host {
  /** `beacon` names the lock that the host holds while it is at work. With `way`, it takes blocking calls too. */
  open(settings: unknown, beacon: string, way?: WayBack): Promise<Reply>;
  run(requests: readonly DriverRequest[]): Promise<Reply[]>;
  /** Starts the watcher with that number. With no time, stops it. */
  watch(since: number | undefined, watcher: number): void;
  ping(): void;
  close(): Promise<Reply>;
}

export interface Client {
  /** A watcher that started while this message was on its way is not among `watchers`. */
  changed(changes: readonly Change[], watchers: readonly number[]): void;
  failed(failure: Failure): void;
  closed(failure: Failure): void;
}

/** Below this, copying a buffer is quicker than transferring it. */
const TRANSFER_BYTES = 32 * 1024;

/** The large buffers among `values`, or in their `data`. They are ours to give away: see `Driver`. */
export function transferables(values: readonly unknown[]): ArrayBuffer[] {
  const buffers = new Set<ArrayBuffer>();
  for (const value of values) {
    const bytes = value instanceof Object && 'data' in value ? value.data : value;
    if (bytes instanceof Uint8Array && bytes.length >= TRANSFER_BYTES) buffers.add(bytes.buffer as ArrayBuffer);
  }
  return [...buffers];
}

export function toFailure(error: unknown): Failure {
  if (!(error instanceof Error)) return { name: 'Error', message: describeError(error), fields: {} };
  const fields = Object.entries(error).filter(([, value]) => typeof value === 'string' || typeof value === 'number');
  return { name: error.name, message: error.message, fields: Object.fromEntries(fields) };
}

export function toReply(result: Promise<unknown>): Promise<Reply> {
  return result.then(
    (value) => ({ value }),
    (error: unknown) => ({ failure: toFailure(error) }),
  );
}

export function toError(failure: unknown): Error {
  const { name, message, fields } = Object(failure) as Partial<Failure>;
  const Kind = name === 'RangeError' ? RangeError : name === 'TypeError' ? TypeError : Error;
  return Object.assign(new Kind(message ?? 'the other end sent something that is not a reply'), fields);
}

/** The value in a reply. A failure, or anything that is not a reply, is thrown. */
export function fromReply(reply: unknown): unknown {
  const fields = Object(reply) as Record<string, unknown>;
  if ('value' in fields) return fields.value;
  throw toError(fields.failure);
}
