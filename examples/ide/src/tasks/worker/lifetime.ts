/**
 * Node ends a script when nothing is left to wait for. A worker never ends by itself, so what a script waits for is
 * counted here.
 */

import { type AnyFunction, intercept, methodsOf } from './intercept.ts';

/**
 * `work` ends by itself. What is `standing`, as a watcher or an interval is, lasts until it is closed. The `module` is
 * held until its last line has run, and may be waiting for either.
 */
export type Hold = 'work' | 'standing' | 'module';

const { setTimeout: later } = globalThis;

export class Lifetime {
  readonly #holds = { work: 0, standing: 0, module: 0 };
  readonly #onIdle: (isOver: boolean) => void;
  #isChecking = false;

  /** `onIdle` is called whenever no work is left. The script is over if nothing is standing either. */
  constructor(onIdle: (isOver: boolean) => void) {
    this.#onIdle = onIdle;
  }

  /** Gives the function that lets go. It may be called more than once. */
  hold(kind: Hold): () => void {
    let isHeld = true;
    this.#holds[kind]++;
    this.#checkSoon();
    return () => {
      if (isHeld) this.#holds[kind]--;
      isHeld = false;
      this.#checkSoon();
    };
  }

  /** Holds until a promise settles. Any other value passes through. */
  during<T>(result: T, kind: Hold = 'work'): T {
    return result instanceof Promise ? (result.finally(this.hold(kind)) as T) : result;
  }

  /** Holds during the calls of every method that `owner` itself has. */
  duringMethodsOf(owner: object, kind?: Hold): void {
    for (const name of methodsOf(owner)) intercept(owner, name, (call, args) => this.during(call(...args), kind));
  }

  /** In a later task, since what has just ended may lead to more. */
  #checkSoon(): void {
    if (this.#isChecking || this.#holds.work > 0) return;
    this.#isChecking = true;
    later(() => {
      this.#isChecking = false;
      const { work, standing, module } = this.#holds;
      if (work === 0 && (standing > 0 || module === 0)) this.#onIdle(standing === 0);
    });
  }
}

/** The volume has timers of its own, which must not keep a task alive. They are set by the IDE's own files. */
function isSetByIde(stack = ''): boolean {
  const [own, caller] = stack.match(/https?:\/\/\S+\//g) ?? [];
  return own !== undefined && own === caller;
}

/** Counts timers, requests, and the platform's other slow calls. */
export function watchPlatform(lifetime: Lifetime): void {
  const timers = new Map<unknown, () => void>();
  const forget = (id: unknown): void => {
    timers.get(id)?.();
    timers.delete(id);
  };
  for (const name of ['setTimeout', 'setInterval'] as const) {
    const set = globalThis[name].bind(globalThis);
    const counted = (callback: AnyFunction, delay?: number, ...args: unknown[]): number => {
      if (isSetByIde(new Error().stack)) return set(callback, delay, ...args);
      const id = set(() => {
        if (name === 'setTimeout') forget(id);
        callback(...args);
      }, delay);
      timers.set(id, lifetime.hold(name === 'setTimeout' ? 'work' : 'standing'));
      return id;
    };
    Object.assign(globalThis, { [name]: counted });
  }
  for (const name of ['clearTimeout', 'clearInterval']) {
    intercept(globalThis, name, (call, [id]) => (forget(id), call(id)));
  }
  intercept(globalThis, 'fetch', (call, args) => lifetime.during(call(...args)));
  const slow = [Response, Blob, SubtleCrypto, ReadableStream, ReadableStreamDefaultReader, WritableStreamDefaultWriter];
  for (const owner of [...slow.map((type) => type.prototype), WebAssembly]) lifetime.duringMethodsOf(owner);
}
