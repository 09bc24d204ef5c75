/** The environment of engines in the tabs and workers of one origin: Web Locks and `BroadcastChannel`. */

import { isSkippedGrant, requestLock } from '@cairnfs/core';
import { type Channel, type Environment, type Hint, type Locks, platformClock } from './environment.ts';
import { sparingChannel } from './hints.ts';

function webLocks(manager: LockManager): Locks {
  return {
    acquire: (name, { mode, how, signal, onLost }) =>
      new Promise((resolve, reject) => {
        let isHeld = false;
        const options = { mode, ifAvailable: how === 'try', steal: how === 'steal', ...(signal && { signal }) };
        const hold = (lock: Lock | null): Promise<void> | void => {
          if (!lock) return resolve(undefined);
          isHeld = true;
          return new Promise<void>((release) => resolve(release));
        };
        // A lease must not go to the back of the queue unawares, so for it a skipped grant is one that was lost at once.
        const outcome = onLost ? manager.request(name, options, hold) : requestLock(manager, name, options, hold);
        outcome.catch((error: unknown) => {
          // A theft is an `AbortError` too, and may be reported before the callback has run.
          if (!isHeld && signal?.aborted && error === signal.reason) return resolve(undefined);
          const isStolen = error instanceof Error && error.name === 'AbortError';
          if (!isHeld && !isStolen && !isSkippedGrant(error)) return reject(error);
          onLost?.();
          resolve(() => {});
        });
      }),
    held: async () => new Set((await manager.query()).held?.map(({ name }) => name ?? '')),
  };
}

function openChannel(name: string, listener: (hint: unknown) => void): Channel | undefined {
  if (typeof BroadcastChannel !== 'function') return undefined;
  const channel = new BroadcastChannel(name);
  channel.addEventListener('message', (event) => listener(event.data));
  let isOpen = true;
  // A commit that was in flight may be announced after the engine has ended, and a closed channel would throw.
  const post = (hint: Hint): unknown => isOpen && channel.postMessage(hint);
  return sparingChannel({ post, close: () => ((isOpen = false), channel.close()) }, platformClock);
}

export function browserEnvironment(): Environment {
  // Web Locks exist only in a secure context.
  const manager = globalThis.navigator?.locks as LockManager | undefined;
  return {
    ...platformClock,
    locks: manager && webLocks(manager),
    leases: manager !== undefined,
    openChannel,
    quota: async () => globalThis.navigator?.storage?.estimate?.(),
  };
}
