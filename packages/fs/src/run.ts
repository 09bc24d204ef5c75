/**
 * The three ways to carry out a `Call`. Each hands the plan's first request to the driver before it returns,
 * which is what makes calls apply in the order they were made.
 */

import {
  type AbortableDriver,
  afterNextTick,
  type Driver,
  type DriverRequest,
  type DriverResult,
  fsError,
  invalidType,
  onlyReads,
} from '@cairnfs/core';
import { type Call, fail, type Form, type Plan, type Step, type Steps, throwIfAborted } from './call.ts';

export type Untyped<Result = unknown> = (...args: unknown[]) => Result;

function finish(step: Step, result: DriverResult): unknown {
  return step.shape === undefined ? result : step.shape(result);
}

/** A read through a descriptor moves its position. */
const leavesNoTrace = (request: DriverRequest): boolean =>
  onlyReads(request) && 'file' in request && typeof request.file === 'string';

/** An abort fails a call only if the call has changed nothing. */
async function callAbortably(
  driver: AbortableDriver,
  request: DriverRequest,
  signal: AbortSignal,
): Promise<DriverResult> {
  throwIfAborted(signal);
  if (leavesNoTrace(request)) {
    // It need not be held back, and so a file that cannot be opened gives its own error, as in Node.
    const [result] = await Promise.all([driver.call(request), afterNextTick()]);
    throwIfAborted(signal);
    return result;
  }
  return driver.call(request, signal).catch((error: unknown) => {
    if (error === signal.reason) throwIfAborted(signal);
    throw error;
  });
}

function runStep(driver: Driver, step: Step): Promise<unknown> {
  const { request, signal } = step;
  return (signal ? callAbortably(driver, request, signal) : driver.call(request)).then(
    (result) => finish(step, result),
    (error: unknown) => fail(step, error),
  );
}

async function runSteps(driver: Driver, steps: Steps): Promise<unknown> {
  let next = steps.next();
  while (!next.done) {
    next = await run(driver, next.value).then(
      (result) => steps.next(result),
      (error: unknown) => steps.throw(error),
    );
  }
  return next.value;
}

/** Carries out a plan. It rejects and never throws. */
export function run(driver: Driver, plan: Plan): Promise<unknown> {
  try {
    if ('request' in plan) return runStep(driver, plan);
    if ('failure' in plan) throw plan.failure;
    return 'answer' in plan ? Promise.resolve(plan.answer) : runSteps(driver, plan);
  } catch (error) {
    return Promise.reject(error);
  }
}

function runSync(callSync: NonNullable<Driver['callSync']>, plan: Plan): unknown {
  if ('answer' in plan) return plan.answer;
  if ('failure' in plan) throw plan.failure;
  let result: unknown;
  if ('request' in plan) {
    try {
      result = callSync(plan.request);
    } catch (error) {
      return fail(plan, error);
    }
    return finish(plan, result as DriverResult);
  }
  let next = plan.next();
  while (!next.done) {
    try {
      result = runSync(callSync, next.value);
    } catch (error) {
      next = plan.throw(error);
      continue;
    }
    next = plan.next(result);
  }
  return next.value;
}

/** The form in `fs.promises`, where a bad argument rejects. */
export function promiseForm(driver: Driver, call: Call, form: Form = 'promise'): Untyped<Promise<unknown>> {
  return (...args) => {
    try {
      return run(driver, call(form, ...args));
    } catch (error) {
      return Promise.reject(error);
    }
  };
}

/** The `*Sync` form. It ignores signals, as Node's does. */
export function syncForm(driver: Driver, call: Call, name: string): Untyped {
  return (...args) => {
    const plan = call('sync', ...args);
    if (driver.callSync !== undefined) return runSync(driver.callSync.bind(driver), plan);
    const detail = "synchronous calls are off: open the volume with the option sync: 'blocking' or sync: 'mirror'";
    throw fsError('ENOSYS', { syscall: name, detail });
  };
}

/** What a callback throws is an uncaught exception, as in Node, and not a rejection. */
export function deliver(callback: Untyped, ...values: unknown[]): void {
  try {
    callback(...values);
  } catch (error) {
    queueMicrotask(() => {
      throw error;
    });
  }
}

function throwIfFailed(error: unknown): void {
  if (error) throw error;
}

/** With no callback given, what Node takes for it: the argument in its place, or for these the one before. */
const CALLBACK_FOR_OPTIONS = new Set(['readFile', 'writeFile', 'appendFile']);

function missingCallback(call: Call, name: string, args: unknown[]): Untyped {
  const at = call.length - 1;
  if (name === 'close' && args[at] === undefined) return throwIfFailed;
  throw invalidType('cb', 'of type function', CALLBACK_FOR_OPTIONS.has(name) ? args[at] || args[at - 1] : args[at]);
}

/** The callback form, where a bad argument throws and everything else goes to the callback, never at once. */
export function callbackForm(driver: Driver, call: Call, name: string): Untyped<void> {
  return (...args) => {
    const at = args.findLastIndex((argument) => typeof argument === 'function');
    const callback = at === -1 ? missingCallback(call, name, args) : (args.splice(at)[0] as Untyped);
    const plan = call('callback', ...args);
    const echo = 'echo' in plan ? [plan.echo] : [];
    run(driver, plan).then(
      (result) => (result === undefined ? deliver(callback, null) : deliver(callback, null, result, ...echo)),
      (error: unknown) => (echo.length > 0 ? deliver(callback, error, 0, ...echo) : deliver(callback, error)),
    );
  };
}
