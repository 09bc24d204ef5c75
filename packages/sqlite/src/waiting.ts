/** What SQLite's busy handler does with its pauses. */

import type { DatabaseFile } from './database-file.ts';

const POLL_MS = 4;

let cell: Int32Array | undefined;

function pause(ms: number): void {
  try {
    // Shared memory that stays in its thread needs no cross-origin isolation.
    cell ??= new Int32Array(new WebAssembly.Memory({ initial: 1, maximum: 1, shared: true }).buffer);
    Atomics.wait(cell, 0, 0, ms);
  } catch {
    // Where a thread may not sleep, the caller's loop passes the time.
  }
}

/**
 * Passes `ms`, or less if `wanted` gets its lock. SQLite's own tries come up to 100 ms apart, and would seldom fall
 * between two transactions of a busy writer.
 */
export function sleep(ms: number, wanted: DatabaseFile | undefined): void {
  const end = performance.now() + ms;
  do {
    if (wanted?.tryReserve()) return queueMicrotask(() => wanted.releaseUnused());
    pause(Math.min(POLL_MS, end - performance.now()));
  } while (performance.now() < end);
}
