import { type DriverRequest, type DriverResult, type ErrorContext, fsError, isFsError, type Op } from '@cairnfs/core';
import type { Context } from '../state/context.ts';
import type { Step } from '../state/view.ts';

/** A request's whole job, as one function over a draft. If it throws, the draft is dropped. */
export type Operation<K extends Op> = (context: Context, request: DriverRequest<K>) => Step<DriverResult<K>>;

/** Runs one step of a compound job, and names it in the error if it fails. */
export function* during<T>(where: ErrorContext, step: Step<T>): Step<T> {
  try {
    return yield* step;
  } catch (error) {
    if (!isFsError(error) || error.syscall !== undefined) throw error;
    throw fsError(error.code, { ...where, detail: error.detail });
  }
}
