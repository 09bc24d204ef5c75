/**
 * Inside this package a path is a name in the sense of core's `names.ts`, so it may stand for bytes that are not UTF-8.
 */

import { type Bytes, type ErrorCode, isFsError, nameToBytes, nameToText } from '@cairnfs/core';

export const below = (directory: string, name: string): string =>
  directory === '/' ? `/${name}` : `${directory}/${name}`;

/** A path as `fs` takes it. */
export const spell = (path: string): string | Bytes => (nameToText(path) === path ? path : nameToBytes(path));

/** Gives `undefined` for a failure with one of `codes`. */
export function unless<T>(attempt: Promise<T>, ...codes: ErrorCode[]): Promise<T | undefined> {
  return attempt.catch((error: unknown) => {
    if (isFsError(error) && codes.includes(error.code)) return undefined;
    throw error;
  });
}
