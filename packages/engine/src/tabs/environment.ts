/** All that an engine uses of the world beside its store. Safety rests on none of it. */

export interface LockRequest {
  readonly mode: 'shared' | 'exclusive';
  /** `try` gives up rather than wait. `steal` takes an exclusive lock from whoever holds it. */
  readonly how: 'wait' | 'try' | 'steal';
  /** Withdraws a request that is waiting. */
  readonly signal?: AbortSignal;
  /** Called if the lock is stolen. */
  readonly onLost?: () => void;
}

/** Named locks, granted in the order they were asked for, and freed when their holder dies. */
export interface Locks {
  /** Gives the function that releases the lock, or `undefined` if it was not granted. */
  acquire(name: string, request: LockRequest): Promise<(() => void) | undefined>;
  /** The names that anyone holds. */
  held(): Promise<Set<string>>;
}

/** A hint to the volume's other engines. It may come late or never. */
export type Hint = 'committed' | 'want-lease' | 'busy';

export interface Channel {
  post(hint: Hint): void;
  close(): void;
}

/** The bytes that the store may use, and those that it does, where the platform says. */
export interface Quota {
  readonly quota?: number;
  readonly usage?: number;
}

export interface Environment {
  readonly locks: Locks | undefined;
  /** Whether every engine on the store shares `locks`, so that a lease can stand in for a look at the store. */
  readonly leases: boolean;
  openChannel(name: string, listener: (hint: unknown) => void): Channel | undefined;
  quota?(): Promise<Quota | undefined>;
  /** Milliseconds on a clock that never goes back. */
  now(): number;
  timeOfDay(): number;
  /** Gives the function that cancels the timer. */
  after(ms: number, action: () => void): () => void;
  /** Random text that is safe in a key. */
  token(): string;
}

/** The parts of an environment that are the same in a browser and in Node. */
export const platformClock: Pick<Environment, 'now' | 'timeOfDay' | 'after' | 'token'> = {
  now: () => performance.now(),
  timeOfDay: () => Date.now(),
  after(ms, action) {
    const timer = setTimeout(action, ms);
    // In Node, housekeeping must not keep a finished process alive.
    (timer as unknown as { unref?: () => void }).unref?.();
    return () => clearTimeout(timer);
  },
  token: () => Array.from(crypto.getRandomValues(new Uint32Array(2)), (n) => n.toString(36).padStart(7, '0')).join(''),
};
