/**
 * Lets the event loop turn during work that promises alone would carry on for ever.
 *
 * A turn is a message on a channel of its own. Unlike a timer, a message is neither throttled in a hidden tab nor
 * replaced by a test's fake timers. The channel is closed once it has been used, so it keeps no process alive.
 */

import type { Driver, DriverRequest, DriverResult, Op } from './driver.ts';

/** How long work may go on before it has to let the event loop turn. */
const SLICE_MS = 8;
/** A timer that has not fired within either limit is throttled or fake. A fake clock never reaches the first. */
const TIMER_LIMITS = { ms: 5, turns: 200 };

/** A driver that may take a request's signal into account. Every `Driver` is one, since it is free not to. */
export interface AbortableDriver extends Driver {
  /** If `signal` aborts before the request starts, the request has no effect and rejects with the signal's reason. */
  call<K extends Op>(request: DriverRequest<K> & { op: K }, signal?: AbortSignal): Promise<DriverResult<K>>;
}

function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    // Jest's jsdom has no channels.
    if (typeof MessageChannel === 'undefined') return void setTimeout(resolve);
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(undefined);
  });
}

let sliceStart = -Infinity;
/** Present if the event loop has not turned since `sliceStart`. */
let awaitedTurn: Promise<void> | undefined;

/**
 * Gives a promise for the next turn if the event loop has been held up for a whole slice, and otherwise nothing.
 * Callers get the same promise, so they go on in the order they came.
 */
export function yieldIfDue(): Promise<void> | undefined {
  const now = performance.now();
  // The clock can go back when a test installs or removes a fake one.
  if (Math.abs(now - sliceStart) < SLICE_MS) return undefined;
  if (awaitedTurn) return awaitedTurn;
  sliceStart = now;
  awaitedTurn = nextTurn().then(() => (awaitedTurn = undefined));
  return undefined;
}

/** Shared by those who ask before its timer is set. */
let gathering: Promise<void> | undefined;

async function outlastTimers(): Promise<void> {
  // The caller's task has to end first, since it may yet set the timer that ours has to follow.
  await nextTurn();
  gathering = undefined;
  let isDone = false;
  const timer = setTimeout(() => (isDone = true));
  const start = performance.now();
  for (let turns = 1; !isDone; turns++) {
    isDone = turns === TIMER_LIMITS.turns || performance.now() - start > TIMER_LIMITS.ms;
    await nextTurn();
  }
  clearTimeout(timer);
}

/** Resolves after whatever the current task leaves for the next tick: microtasks, immediates and timers of no delay. */
export function afterNextTick(): Promise<void> {
  return (gathering ??= outlastTimers());
}

/** Throws the signal's reason if it has aborted, or does so by the next tick. */
export async function throwIfAbortedSoon(signal: AbortSignal | undefined): Promise<void> {
  if (signal && !signal.aborted) await afterNextTick();
  signal?.throwIfAborted();
}
