import { codeOf } from '../ui/words.ts';

/** For `catch`: gives nothing where a path leads nowhere, and throws any other failure again. */
export function ifMissing(error: unknown): undefined {
  if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR') return undefined;
  throw error;
}
