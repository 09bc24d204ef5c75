/** Checks of numbers and options. Each returns the value to use, or throws what Node throws. */

import {
  invalidType,
  invalidValue,
  O_APPEND,
  O_CREAT,
  O_EXCL,
  O_RDONLY,
  O_RDWR,
  O_SYNC,
  O_TRUNC,
  O_WRONLY,
  outOfRange,
  withCode,
} from '@cairnfs/core';
import { findEncoding } from './encoding.ts';
import type { Encoding } from './types/buffer.ts';

export const MAX_INT32 = 2 ** 31 - 1;
export const MAX_UINT32 = 2 ** 32 - 1;

export type Options = Readonly<Record<string, unknown>>;
const NO_OPTIONS: Options = {};

export function toInteger(
  value: unknown,
  name: string,
  min = Number.MIN_SAFE_INTEGER,
  max = Number.MAX_SAFE_INTEGER,
): number {
  if (typeof value !== 'number') throw invalidType(name, 'of type number', value);
  if (!Number.isInteger(value)) throw outOfRange(name, 'an integer', value);
  if (value < min || value > max) throw outOfRange(name, `>= ${min} && <= ${max}`, value);
  return value;
}

export function toBoolean(value: unknown, name: string): boolean {
  if (typeof value !== 'boolean') throw invalidType(name, 'of type boolean', value);
  return value;
}

export function toDescriptor(value: unknown): number {
  return toInteger(value, 'fd', 0, MAX_INT32);
}

/** The permission bits of a number or an octal string. The kernel ignores the other bits. */
export function toMode(value: unknown, name = 'mode'): number {
  if (typeof value !== 'string') return toInteger(value, name, 0, MAX_UINT32) & 0o7777;
  if (!/^[0-7]+$/.test(value)) throw invalidValue(name, 'must be a 32-bit unsigned integer or an octal string', value);
  return toMode(Number.parseInt(value, 8), name);
}

/** The three-bit mode of `access` and `copyFile`. */
export function toModeFlags(value: unknown): number {
  if (value === undefined || value === null) return 0;
  if (typeof value !== 'number')
    throw withCode('ERR_INVALID_ARG_TYPE', new TypeError('mode must be int32 or null/undefined'));
  const mode = Math.trunc(value);
  if (mode >= 0 && mode <= 7) return mode | 0;
  const range = Number.isFinite(mode) ? ': >= 0 && <= 7' : '';
  throw withCode('ERR_OUT_OF_RANGE', new RangeError(`mode is out of range${range}`));
}

const FLAG_TEXT = /^(?:rs?|sr|wx?|xw|a[xs]?|[xs]a)\+?$/;

export function toFlags(value: unknown, name = 'flags'): number {
  if (value === undefined || value === null) return O_RDONLY;
  if (typeof value === 'number') return toInteger(value, name, -MAX_INT32 - 1, MAX_INT32);
  if (typeof value !== 'string' || !FLAG_TEXT.test(value)) throw invalidValue('flags', 'is invalid', value);
  let flags = value.includes('+') ? O_RDWR : value.includes('r') ? O_RDONLY : O_WRONLY;
  if (value.includes('w')) flags |= O_CREAT | O_TRUNC;
  if (value.includes('a')) flags |= O_CREAT | O_APPEND;
  if (value.includes('x')) flags |= O_EXCL;
  if (value.includes('s')) flags |= O_SYNC;
  return flags;
}

/** Options that Node reads without checking: anything but an object counts as none. */
export function looseOptions(value: unknown): Options {
  return typeof value === 'object' && value !== null ? (value as Options) : NO_OPTIONS;
}

/** Options that must be an object if they are given. */
export function strictOptions(value: unknown): Options {
  if (value !== undefined && (typeof value !== 'object' || value === null || Array.isArray(value))) {
    throw invalidType('options', 'of type object', value);
  }
  return looseOptions(value);
}

export function toSignal(value: unknown): AbortSignal | undefined {
  if (value === undefined || 'aborted' in looseOptions(value)) return value as AbortSignal | undefined;
  throw invalidType('options.signal', 'an instance of AbortSignal', value);
}

export interface EncodingOptions {
  encoding: Encoding | 'buffer' | undefined;
  signal: AbortSignal | undefined;
  /** All the options, of which only the two above are checked. */
  given: Options;
}

/** Options that may be just the name of an encoding. */
export function encodingOptions(value: unknown): EncodingOptions {
  if (!['undefined', 'object', 'string', 'function'].includes(typeof value)) {
    throw invalidType('options', 'one of type string or object', value);
  }
  const given = looseOptions(value);
  const name = typeof value === 'string' ? value : given.encoding;
  const encoding = name === 'buffer' ? name : findEncoding(name);
  if (name && encoding === undefined) throw invalidValue('encoding', 'is invalid encoding', name);
  return { encoding, signal: toSignal(given.signal), given };
}
