/**
 * A function of `fs` is described once, as a `Call`: it checks its arguments and returns a plan. It does no I/O,
 * so the runners in `run.ts` can carry out the same plan with a promise, a callback or a blocking call.
 */

import {
  type DriverRequest,
  type DriverResult,
  type FsError,
  fsError,
  isFsError,
  nameToText,
  type Op,
} from '@cairnfs/core';

/** How the function was called, for the places where Node's forms differ. `handle` is a `FileHandle`'s method. */
export type Form = 'sync' | 'callback' | 'promise' | 'handle';

export const isPromised = (form: Form): boolean => form === 'promise' || form === 'handle';

/** One request, and what to make of its outcome. */
export interface Step<K extends Op = Op, T = unknown> {
  request: DriverRequest<K> & { op: K };
  /** What an error names, unless the driver knows better. A descriptor as `path` is not named. */
  syscall: string;
  path?: string | number;
  dest?: string;
  /** Withdraws the request until it starts. After that it fails only a request that has changed nothing. */
  signal?: AbortSignal | undefined;
  /** Makes the function's result. Without it, that is the driver's. */
  shape?(result: DriverResult<K>): T;
  /** Gives a result in spite of a system error, or throws. */
  recover?(error: FsError): T;
  /** What the callbacks of `read` and `write` get after the count. */
  echo?: unknown;
}

/**
 * A job of several requests, which uses `yield* perform(…)` for each. Only its first request keeps its place
 * among the caller's other calls, so whatever one request can do is a `Step`.
 */
export type Steps<T = unknown> = Generator<Step | Answer, T, unknown>;

/** A result that needs no request. The forms that can wait do so if it is a promise. */
export interface Answer {
  answer: unknown;
  echo?: unknown;
}

/** An error that needs no request, and that a callback is given rather than its caller. */
export interface Refusal {
  failure: Error;
  echo?: unknown;
}

export type Plan = Step | Steps | Answer | Refusal;

/** Declares every parameter, with no defaults: `length` tells the callback runner where the callback belongs. */
export type Call = (form: Form, ...args: unknown[]) => Plan;

/** Checks a step's `shape` against its request. */
export function step<K extends Op, T = DriverResult<K>>(description: Step<K, T>): Step {
  return description as Step;
}

/** Runs one step of a longer job. Its error is thrown at the `yield*`. */
export function* perform<K extends Op, T = DriverResult<K>>(description: Step<K, T>): Steps<T> {
  return (yield step(description)) as T;
}

const DESCRIPTOR_SYSCALLS = new Set(['read', 'write', 'fstat', 'fsync', 'ftruncate', 'close']);

/** Turns what a driver threw into Node's error, or into a result if the step can recover. */
export function fail(failed: Step, thrown: unknown): unknown {
  if (!isFsError(thrown)) throw thrown;
  const syscall = thrown.syscall ?? failed.syscall;
  const path = DESCRIPTOR_SYSCALLS.has(syscall) ? undefined : (thrown.path ?? failed.path);
  const dest = thrown.dest ?? failed.dest;
  const error = fsError(thrown.code, {
    syscall,
    path: typeof path === 'string' ? nameToText(path) : undefined,
    dest: dest === undefined ? undefined : nameToText(dest),
    detail: thrown.detail,
  });
  if (failed.recover === undefined) throw error;
  return failed.recover(error);
}

/** Whether the error says only that a path leads nowhere, and not that the volume is in trouble. */
export const isUnreachable = ({ code }: FsError): boolean =>
  ['ENOENT', 'ENOTDIR', 'ELOOP', 'EACCES', 'ENAMETOOLONG'].includes(code);

/** Node's `SystemError`, for what `rm` and `cp` refuse by rules of their own. */
export function systemError(code: string, heading: string, cause: FsError, reason: string): Error {
  const { syscall, path } = cause;
  const info = { code: cause.code, message: reason, path, syscall, errno: -cause.errno };
  const error = new Error(`${heading}: ${syscall} returned ${cause.code} (${reason}) ${path}`);
  Object.defineProperty(error, 'name', { value: 'SystemError', writable: true, configurable: true });
  return Object.assign(error, { code, info, errno: info.errno, syscall, path });
}

export function abortError(options?: ErrorOptions): Error {
  return Object.assign(new Error('The operation was aborted', options), { code: 'ABORT_ERR', name: 'AbortError' });
}

/** Throws Node's `AbortError`, whatever the signal's reason, which becomes its `cause`. */
export function throwIfAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw abortError({ cause: signal.reason });
}
