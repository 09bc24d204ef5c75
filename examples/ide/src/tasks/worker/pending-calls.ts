/** Keeps a task alive while its `fs` has calls to answer, streams to write or watchers open. */

import type { FileSystem } from 'cairnfs';
import { type AnyFunction, intercept, methodsOf } from './intercept.ts';
import type { Lifetime } from './lifetime.ts';

/** These keep the function that they are given, and do not call it when they are done. */
const LISTENING = new Set(['watch', 'watchFile', 'unwatchFile']);

function watchCallbacks(fs: FileSystem, lifetime: Lifetime): void {
  // Streams make their calls through these too.
  for (const name of methodsOf(fs).filter((each) => !LISTENING.has(each) && !each.endsWith('Sync'))) {
    intercept(fs, name, (call, args) => {
      const callback = args.at(-1);
      if (typeof callback !== 'function') return lifetime.during(call(...args));
      const release = lifetime.hold('work');
      try {
        return call(
          ...args.slice(0, -1),
          (...results: unknown[]) => (release(), (callback as AnyFunction)(...results)),
        );
      } catch (error) {
        release();
        throw error;
      }
    });
  }
}

function watchPromises({ promises }: FileSystem, lifetime: Lifetime): void {
  let handles: object | undefined;
  intercept(promises, 'open', async (call, args) => {
    const handle = await call(...args);
    if (!handles) lifetime.duringMethodsOf((handles = Object.getPrototypeOf(handle) as object));
    return handle;
  });
  for (const [name, kind] of [
    ['glob', 'work'],
    ['watch', 'standing'],
  ] as const) {
    intercept(promises, name, (call, args) => {
      const iterator = call(...args) as AsyncIterator<unknown>;
      intercept(iterator, 'next', (next) => lifetime.during(next(), kind));
      return iterator;
    });
  }
  lifetime.duringMethodsOf(promises);
}

function watchWatchers(fs: FileSystem, lifetime: Lifetime): void {
  const held = new WeakSet<object>();
  for (const [name, end] of [
    ['watch', 'close'],
    ['watchFile', 'stop'],
  ] as const) {
    intercept(fs, name, (call, args) => {
      const watcher = call(...args) as { once(event: string, listener: () => void): void };
      // `watchFile` gives the same watcher for the same path.
      if (held.has(watcher)) return watcher;
      held.add(watcher);
      const release = lifetime.hold('standing');
      watcher.once(end, release);
      intercept(watcher, 'unref', (unref) => (release(), unref()));
      return watcher;
    });
  }
}

export function watchFs(fs: FileSystem, lifetime: Lifetime): void {
  watchCallbacks(fs, lifetime);
  watchPromises(fs, lifetime);
  watchWatchers(fs, lifetime);
}
