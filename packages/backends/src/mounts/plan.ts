/** The table's work is written once, as a `Plan` with no `await`, and runs with or without the event loop. */

import {
  type Driver,
  type DriverRequest,
  type DriverResult,
  type ErrorCode,
  type ErrorContext,
  fsError,
  isFsError,
  type Op,
} from '@cairnfs/core';
import type { Mount } from './mount.ts';

/** One request for one driver, in that driver's own terms. */
export interface Ask {
  mount: Mount;
  request: DriverRequest;
}

/** It yields a request, or plans that may run side by side. */
export type Plan<T = void> = Generator<Ask | Plan<unknown>[], T, unknown>;

export function* ask<K extends Op>(mount: Mount, request: DriverRequest<K> & { op: K }): Plan<DriverResult<K>> {
  return (yield { mount, request: request as DriverRequest }) as DriverResult<K>;
}

/** Lets a plan use a driver that is not mounted. A plan needs nothing of a mount but its driver. */
export function asking(
  call: Driver['call'],
): <K extends Op>(request: DriverRequest<K> & { op: K }) => Plan<DriverResult<K>> {
  const mount = { driver: { call } } as Mount;
  return (request) => ask(mount, request);
}

/** All have ended when this does, also if one fails. */
export function* together<T>(plans: Plan<T>[]): Plan<T[]> {
  return plans.length === 1 ? [yield* plans[0]!] : ((yield plans) as T[]);
}

/** Gives `undefined` in place of a failure with one of `codes`. */
export function* excusing<T>(codes: readonly ErrorCode[], plan: Plan<T>): Plan<T | undefined> {
  try {
    return yield* plan;
  } catch (error) {
    if (isFsError(error) && codes.includes(error.code)) return undefined;
    throw error;
  }
}

/** Names a step in its failure, unless a step within it has been named. */
export function* named<T>(step: ErrorContext, plan: Plan<T>): Plan<T> {
  try {
    return yield* plan;
  } catch (error) {
    throw isFsError(error) && !error.syscall ? fsError(error.code, { ...error, ...step }) : error;
  }
}

/** Says that a plan which was to run at once has come to a driver without `callSync`. */
export class MustWait extends Error {
  constructor({ kind, point }: Mount) {
    super(`the ${kind} backend at ${point} has no synchronous calls; use fs.promises there`);
  }
}

function answerNow({ mount, request }: Ask): unknown {
  if (!mount.driver.callSync) throw new MustWait(mount);
  return mount.driver.callSync(request);
}

async function runAll(plans: Plan<unknown>[]): Promise<unknown[]> {
  const outcomes = await Promise.allSettled(plans.map((plan) => run(plan)));
  return outcomes.map((outcome) => {
    if (outcome.status === 'rejected') throw outcome.reason;
    return outcome.value;
  });
}

function* inTurn(plans: Plan<unknown>[]): Plan<unknown[]> {
  const results: unknown[] = [];
  for (const plan of plans) results.push(yield* flattened(plan));
  return results;
}

/** The same plan with nothing side by side, so that it yields only single requests. */
function* flattened<T>(plan: Plan<T>): Plan<T> {
  let step = plan.next();
  while (!step.done) {
    let answer: unknown;
    try {
      answer = Array.isArray(step.value) ? yield* inTurn(step.value) : yield step.value;
    } catch (error) {
      step = plan.throw(error);
      continue;
    }
    step = plan.next(answer);
  }
  return step.value;
}

export function runNow<T>(given: Plan<T>): T {
  const plan = flattened(given);
  for (let step = plan.next(); ;) {
    if (step.done) return step.value;
    let outcome: () => IteratorResult<Ask | Plan<unknown>[], T>;
    try {
      const answer = answerNow(step.value as Ask);
      outcome = () => plan.next(answer);
    } catch (error) {
      outcome = () => plan.throw(error);
    }
    step = outcome();
  }
}

/** Makes the first request before it returns. With `isEager` it goes on for as long as drivers answer at once. */
export async function run<T>(given: Plan<T>, isEager = false): Promise<T> {
  const plan = isEager ? flattened(given) : given;
  for (let step = plan.next(); ;) {
    if (step.done) return step.value;
    const { value } = step;
    let answer: unknown;
    try {
      if (Array.isArray(value)) answer = await runAll(value);
      else if (isEager && value.mount.driver.callSync) answer = answerNow(value);
      else answer = await value.mount.driver.call(value.request);
    } catch (error) {
      step = plan.throw(error);
      continue;
    }
    step = plan.next(answer);
  }
}

/** Carries out a request as a step of another, in the caller's terms. */
export type Perform = <K extends Op>(request: DriverRequest<K> & { op: K }) => Plan<DriverResult<K>>;
