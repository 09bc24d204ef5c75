/** Every argument is checked, and every path made absolute, before a command's first call. */

import { fsError, invalidType, path as posix } from '@cairnfs/core';

/** What a command knows of its shell. The directory is the one at the time of the call. */
export interface Place {
  cwd: string;
  command: string;
}

/** An empty path would stand for the working directory, and `rm` would remove that. */
export function toPath({ cwd, command }: Place, given: unknown): string {
  if (given === undefined || given === null || given === '') {
    throw fsError('EINVAL', { syscall: command, detail: 'a path is missing' });
  }
  if (typeof given !== 'string') throw invalidType('path', 'of type string', given);
  return posix.resolve(cwd, given);
}

/** A path of `cp`, `mv` or `du`, where the way that it ends has a meaning. */
export interface Operand {
  path: string;
  /** `/` demands a directory. `/.` stands for what is in one. */
  ending: '' | '/' | '/.';
}

export function toOperand(place: Place, given: unknown): Operand {
  const path = toPath(place, given);
  const text = String(given);
  return { path, ending: /(^|\/)\.\.?\/*$/.test(text) ? '/.' : text.endsWith('/') ? '/' : '' };
}

export const spell = ({ path, ending }: Operand): string => (path === '/' ? path : path + ending);

export const toList = (given: unknown): unknown[] => (Array.isArray(given) ? Array.from(given) : [given]);

type Kind = 'boolean' | 'string' | 'number' | 'function' | 'any';

/** An unknown option is refused: a misspelled `noClobber` would cost a file. */
export function toOptions<T extends object>(given: T | null | undefined, kinds: Record<keyof T, Kind>): Partial<T> {
  if (given === undefined || given === null) return {};
  if (typeof given !== 'object') throw invalidType('options', 'of type object', given);
  for (const [name, value] of Object.entries(given)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(kinds, name)) {
      throw fsError('EINVAL', { detail: `unknown option '${name}'; there are ${Object.keys(kinds).join(', ')}` });
    }
    const kind = kinds[name as keyof T];
    if (kind !== 'any' && typeof value !== kind) throw invalidType(`options.${name}`, `of type ${kind}`, value);
  }
  return { ...given };
}
