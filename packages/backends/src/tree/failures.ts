import { describeError, type ErrorCode, type ErrorContext, fsError, isFsError } from '@cairnfs/core';

/** Runs one step of a compound job, and names it in the error if it fails. */
export function during<T>(where: ErrorContext, step: Promise<T>): Promise<T> {
  return step.catch((error: unknown) => {
    throw isFsError(error) && !error.syscall ? fsError(error.code, { ...where, detail: error.detail }) : error;
  });
}

export function ifThere<T>(step: Promise<T>): Promise<T | undefined> {
  return step.catch((error: unknown) => {
    if (!isFsError(error, 'ENOENT')) throw error;
    return undefined;
  });
}

const DOM_CODES = new Map<string | undefined, ErrorCode>([
  ['NotFoundError', 'ENOENT'],
  ['NotAllowedError', 'EACCES'],
  ['SecurityError', 'EACCES'],
  ['QuotaExceededError', 'ENOSPC'],
  ['NoModificationAllowedError', 'EBUSY'],
  ['TypeMismatchError', 'ENOTDIR'],
  ['NotReadableError', 'ESTALE'],
  ['NotSupportedError', 'ENOTSUP'],
]);

/** Calls a tree, whose errors may be anything, and whose paths mean nothing to the caller. */
export async function guarded<T>(call: () => T | Promise<T>): Promise<T> {
  try {
    return await call();
  } catch (error) {
    if (isFsError(error)) throw fsError(error.code, { detail: error.detail });
    const { code, name }: { code?: ErrorCode; name?: string } = Object(error);
    const isKnown = isFsError(Object.assign(new Error(), { code, errno: 0 }));
    throw fsError(isKnown ? code! : (DOM_CODES.get(name) ?? 'EIO'), { detail: describeError(error) });
  }
}
