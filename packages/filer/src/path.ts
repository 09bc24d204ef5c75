import { type Path as PosixPath, path as posix } from '@cairnfs/core';

/** POSIX `path`, where `normalize` drops a trailing slash and the `basename` of the root is `/`. */
export interface FilerPath extends PosixPath {
  /** Whether the path has a null character. */
  isNull: (path: unknown) => boolean;
  /** The path with exactly one slash at its end. */
  addTrailing: (path: string) => string;
  /** The path with no slash at its end, unless it is the root. */
  removeTrailing: (path: string) => string;
}

function trimSlashes(text: string): string {
  let end = text.length;
  while (text[end - 1] === '/') end--;
  return text.slice(0, end);
}

const removeTrailing = (text: string): string => trimSlashes(text) || '/';

/** Filer's `path` module. */
export const path: FilerPath = {
  ...posix,
  basename: (text, suffix) => posix.basename(text, suffix) || '/',
  normalize: (text) => removeTrailing(posix.normalize(text)),
  isNull: (text) => String(text).includes('\0'),
  addTrailing: (text) => `${trimSlashes(text)}/`,
  removeTrailing,
};
