import { type Driver, invalidType, path as posix } from '@cairnfs/core';
import { looseOptions, MAX_UINT32, toInteger } from '../arguments.ts';
import { toPath } from '../path-argument.ts';
import type { Untyped } from '../run.ts';
import type { WatchMembers } from '../types/watch.ts';
import { StatWatcher } from './stat-watcher.ts';
import { FSWatcher } from './watcher.ts';

export { promiseWatch } from './iterator.ts';

const INTERVAL_MS = 5007;

function toListener(value: unknown): Untyped {
  if (typeof value !== 'function') throw invalidType('listener', 'of type function', value);
  return value as Untyped;
}

/** `watch`, `watchFile` and `unwatchFile` on a driver. */
export function createWatchers(driver: Driver): WatchMembers {
  const statWatchers = new Map<string, StatWatcher>();
  const members: Record<keyof WatchMembers, Untyped> = {
    watch(path, options, listener) {
      const given = typeof options === 'function' ? options : listener;
      const onChange = given ? toListener(given) : undefined;
      const watcher = new FSWatcher(driver, path, options);
      return onChange ? watcher.on('change', onChange) : watcher;
    },

    watchFile(subject, options, listener) {
      const path = posix.resolve(toPath(subject));
      const onChange = toListener(typeof options === 'object' && options !== null ? listener : (options ?? listener));
      const { interval = INTERVAL_MS, bigint } = looseOptions(options);
      const watcher =
        statWatchers.get(path) ??
        new StatWatcher(driver, path, toInteger(interval, 'interval', 0, MAX_UINT32), Boolean(bigint));
      statWatchers.set(path, watcher);
      return watcher.on('change', onChange);
    },

    unwatchFile(subject, listener) {
      const path = posix.resolve(toPath(subject));
      const watcher = statWatchers.get(path);
      if (typeof listener === 'function') watcher?.off('change', listener as Untyped);
      else watcher?.removeAllListeners('change');
      if (watcher?.listenerCount('change') !== 0) return;
      watcher.stop();
      statWatchers.delete(path);
    },
  };
  return members as WatchMembers;
}
