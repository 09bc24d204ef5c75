import { type Driver, invalidValue, withCode } from '@cairnfs/core';
import { strictOptions, toBoolean, toInteger, toSignal } from '../arguments.ts';
import { throwIfAborted } from '../call.ts';
import type { PromiseWatch } from '../types/watch.ts';
import { FSWatcher } from './watcher.ts';

const MAX_QUEUE = 2048;

/** `fs.promises.watch` on a driver. As in Node, nothing is checked or watched before the first `next()`. */
export function promiseWatch(driver: Driver): PromiseWatch {
  async function* watch(path: unknown, given: unknown): AsyncGenerator<object, undefined> {
    const options = strictOptions(given);
    const { overflow = 'ignore' } = options;
    toBoolean(options.persistent ?? true, 'options.persistent');
    const maxQueue = toInteger(options.maxQueue ?? MAX_QUEUE, 'options.maxQueue');
    if (overflow !== 'ignore' && overflow !== 'error') {
      throw invalidValue('options.overflow', "must be one of: 'ignore', 'error'", overflow);
    }
    const signal = toSignal(options.signal);
    throwIfAborted(signal);

    const queue: object[] = [];
    let failure: Error | undefined;
    let hasWarned = false;
    let wake: (() => void) | undefined;
    const watcher = new FSWatcher(driver, path, options);
    watcher.on('change', (eventType, filename) => {
      if (queue.length < maxQueue) queue.push({ __proto__: null, eventType, filename });
      else if (overflow === 'error') {
        failure = withCode('ERR_FS_WATCH_QUEUE_OVERFLOW', new Error(`fs.watch() queued more than ${maxQueue} events`));
      } else if (!hasWarned) {
        hasWarned = true;
        console.warn('fs.watch maxQueue exceeded');
      }
      wake?.();
    });
    watcher.on('error', (error) => {
      failure = error;
      wake?.();
    });
    const onAbort = (): void => wake?.();
    signal?.addEventListener('abort', onAbort);
    try {
      for (;;) {
        throwIfAborted(signal);
        if (failure) throw failure;
        if (queue.length > 0) yield queue.shift()!;
        else await new Promise<void>((resolve) => (wake = resolve));
      }
    } finally {
      signal?.removeEventListener('abort', onAbort);
      watcher.close();
    }
  }
  return watch as unknown as PromiseWatch;
}
