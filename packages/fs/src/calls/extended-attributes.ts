/** Extended attributes, which Node lacks. A driver keeps bytes: the first says whether the rest is bytes or JSON. */

import {
  type Bytes,
  describeError,
  exceedsBytes,
  type FileRef,
  fsError,
  invalidType,
  invalidValue,
  MAX_NAME_BYTES,
  MAX_XATTR_BYTES,
  nameFromText,
  nameToText,
} from '@cairnfs/core';
import { toDescriptor } from '../arguments.ts';
import { asBuffer, asBytes, joinBytes } from '../buffer.ts';
import { type Call, fail, type Plan, type Step, step } from '../call.ts';
import { decode, encode } from '../encoding.ts';
import { toPath } from '../path-argument.ts';

const [BYTES, JSON_TEXT] = [0, 1];

const tagOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);

const KEPT = new Set(['Object', 'Array', 'String', 'Boolean', 'Null']);

/** Refuses what `JSON.stringify` would turn into something else without a word. A property may be `undefined`. */
function keepWhole(this: Record<string, unknown>, key: string, value: unknown): unknown {
  const given = this[key];
  if (given === undefined && !Array.isArray(this)) return given;
  const isKept = typeof value === 'number' ? Number.isFinite(value) : KEPT.has(tagOf(value));
  if (isKept && !ArrayBuffer.isView(given) && (value !== null || given === null)) return value;
  throw new Error(`it holds ${typeof given === 'number' ? given : `a value of type ${tagOf(given)}`}`);
}

function toStored(value: unknown): Bytes {
  const view = tagOf(value) === 'ArrayBuffer' ? new Uint8Array(value as ArrayBuffer) : value;
  if (ArrayBuffer.isView(view)) return joinBytes([Uint8Array.of(BYTES), asBytes(view)]);
  if (value === undefined) throw invalidType('value', 'bytes or what JSON can hold', value);
  try {
    return joinBytes([Uint8Array.of(JSON_TEXT), encode(JSON.stringify(value, keepWhole))]);
  } catch (error) {
    throw invalidValue('value', `must be bytes or what JSON can hold (${describeError(error)})`, value);
  }
}

const fromStored = (stored: Bytes): unknown =>
  stored[0] === BYTES ? asBuffer(stored.slice(1)) : JSON.parse(decode(stored.subarray(1), 'utf8'));

function toName(value: unknown): string {
  if (typeof value !== 'string') throw invalidType('name', 'of type string', value);
  if (value === '' || value.includes('\0')) throw invalidValue('name', 'must not be empty or hold null bytes', value);
  return nameFromText(value);
}

/** Filer's words, and Linux's `XATTR_CREATE` and `XATTR_REPLACE`. */
function toCondition(flag: unknown): 'create' | 'replace' | undefined {
  if (flag === 'CREATE' || flag === 1) return 'create';
  if (flag === 'REPLACE' || flag === 2) return 'replace';
  if (flag === undefined || flag === null || flag === 0) return undefined;
  throw invalidValue('flag', "must be 'CREATE' or 'REPLACE'", flag);
}

function withinLimits(planned: Step, name: string, data?: Bytes): Plan {
  const isTooBig = data !== undefined && data.length - 1 > MAX_XATTR_BYTES;
  if (!isTooBig && !exceedsBytes(name, MAX_NAME_BYTES)) return planned;
  const refusal = isTooBig ? fsError('E2BIG', { detail: 'an attribute may take 64 KiB' }) : fsError('ENAMETOOLONG');
  return { failure: fail({ ...planned, recover: (error) => error }, refusal) as Error };
}

type Verb = 'get' | 'list' | 'set' | 'remove';

function describeCalls(variant: '' | 'f'): Record<Verb, Call> {
  const toFile: (value: unknown) => FileRef = variant ? toDescriptor : toPath;
  const about = (verb: Verb, path: FileRef): { syscall: string; path: FileRef } => ({
    syscall: `${variant}${verb}xattr`,
    path,
  });
  return {
    get(_form, subject, given) {
      const [file, name] = [toFile(subject), toName(given)];
      const planned = step({ request: { op: 'getxattr', file, name }, ...about('get', file), shape: fromStored });
      return withinLimits(planned, name);
    },
    list(_form, subject) {
      const file = toFile(subject);
      return step({ request: { op: 'listxattr', file }, ...about('list', file), shape: (all) => all.map(nameToText) });
    },
    set(_form, subject, given, value, flag) {
      const [file, name, data, only] = [toFile(subject), toName(given), toStored(value), toCondition(flag)];
      const planned = step({ request: { op: 'setxattr', file, name, data, only }, ...about('set', file) });
      return withinLimits(planned, name, data);
    },
    remove(_form, subject, given) {
      const [file, name] = [toFile(subject), toName(given)];
      return withinLimits(step({ request: { op: 'removexattr', file, name }, ...about('remove', file) }), name);
    },
  };
}

export const onPath: Record<Verb, Call> = /* @__PURE__ */ describeCalls('');
export const onDescriptor: Record<Verb, Call> = /* @__PURE__ */ describeCalls('f');
