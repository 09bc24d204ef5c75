/**
 * This thread's engine, once it has one, and the calls that wait for it.
 *
 * Calls on one name start in the order they were made, also when the first has to wait for the engine. Calls on other
 * names do not wait.
 */

import type { InThread } from './in-thread.ts';

interface Waiting {
  name: string | undefined;
  start(): void;
}

let engine: InThread | undefined;
/** There is a list only while the engine is loading. */
let waiting: Waiting[] | undefined;
let failure: unknown;

function release(): void {
  const released = waiting ?? [];
  waiting = undefined;
  for (const each of released) each.start();
}

export function provideEngine(provided: InThread): void {
  engine = provided;
  release();
}

function wait<T>(name: string | undefined, call: (engine: InThread | undefined) => Promise<T>): Promise<T> {
  const run = async (): Promise<T> => call(engine);
  return new Promise((resolve) => waiting?.push({ name, start: () => resolve(run()) }));
}

/** Starts `call` after the earlier calls on `name`, or on any name if there is none. It loads nothing. */
export function inTurn<T>(name: string | undefined, call: (engine: InThread | undefined) => Promise<T>): Promise<T> {
  return waiting?.some((each) => name === undefined || each.name === name) ? wait(name, call) : call(engine);
}

/** Starts `call` once there is an engine. If `load` fails, so do the calls that waited for it, and the next tries again. */
export function withEngine<T>(
  name: string,
  load: () => Promise<InThread>,
  call: (engine: InThread) => Promise<T>,
): Promise<T> {
  if (engine) return call(engine);
  if (!waiting) {
    waiting = [];
    load().then(provideEngine, (error: unknown) => {
      failure = error;
      release();
    });
  }
  return wait(name, (loaded) => (loaded ? call(loaded) : Promise.reject(failure)));
}
