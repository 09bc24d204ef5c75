/** The environment of engines that share one thread, as those on a store in memory do. */

import { type Channel, type Environment, type LockRequest, type Locks, platformClock } from './environment.ts';

interface Claim extends LockRequest {
  readonly settle: (release: (() => void) | undefined) => void;
}

interface LockState {
  readonly holders: Set<Claim>;
  readonly waiting: Claim[];
}

const admits = ({ holders }: LockState, { mode }: Claim): boolean =>
  holders.size === 0 || (mode === 'shared' && holders.values().next().value?.mode === 'shared');

/** Locks that behave as Web Locks do. */
export class LocalLocks implements Locks {
  readonly #states = new Map<string, LockState>();

  acquire(name: string, request: LockRequest): Promise<(() => void) | undefined> {
    return new Promise((settle) => {
      const state: LockState = this.#states.get(name) ?? { holders: new Set(), waiting: [] };
      const claim = { ...request, settle };
      if (request.how === 'try' && (state.waiting.length > 0 || !admits(state, claim))) return settle(undefined);
      this.#states.set(name, state);
      if (request.how === 'steal') {
        const victims = [...state.holders];
        state.holders.clear();
        state.waiting.unshift(claim);
        for (const victim of victims) victim.onLost?.();
      } else {
        state.waiting.push(claim);
      }
      request.signal?.addEventListener('abort', () => {
        if (!state.waiting.includes(claim)) return;
        state.waiting.splice(state.waiting.indexOf(claim), 1);
        settle(undefined);
        this.#grant(name, state);
      });
      this.#grant(name, state);
    });
  }

  async held(): Promise<Set<string>> {
    return new Set(this.#states.keys());
  }

  #grant(name: string, state: LockState): void {
    while (state.waiting[0] && admits(state, state.waiting[0])) {
      const claim = state.waiting.shift()!;
      state.holders.add(claim);
      claim.settle(() => {
        if (state.holders.delete(claim)) this.#grant(name, state);
      });
    }
    if (state.holders.size === 0) this.#states.delete(name);
  }
}

function channels(): Environment['openChannel'] {
  const members = new Set<{ name: string; listener: (hint: unknown) => void }>();
  return (name, listener): Channel => {
    const self = { name, listener };
    members.add(self);
    return {
      post(hint) {
        for (const other of members) if (other !== self && other.name === name) other.listener(hint);
      },
      close: () => void members.delete(self),
    };
  };
}

let shared: Environment | undefined;

export function localEnvironment(): Environment {
  return (shared ??= { ...platformClock, locks: new LocalLocks(), leases: false, openChannel: channels() });
}
