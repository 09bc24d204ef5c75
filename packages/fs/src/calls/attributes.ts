/** Reading and changing what an inode says about itself. Each has a plain, an `l` and an `f` variant. */

import { type FileRef, fsError, invalidType, type Stat } from '@cairnfs/core';
import { looseOptions, MAX_UINT32, toDescriptor, toInteger, toMode, toModeFlags, toSignal } from '../arguments.ts';
import { abortError, type Call, fail, perform, type Step, step, type Steps } from '../call.ts';
import { toPath } from '../path-argument.ts';
import { BigIntStats, StatFs, Stats } from '../stats.ts';

/** The prefix of the function's name: `l` acts on a link itself, `f` on a descriptor. */
type Variant = '' | 'l' | 'f';

const toSubject = (variant: Variant, value: unknown): FileRef =>
  variant === 'f' ? toDescriptor(value) : toPath(value);

const toStats = (found: Stat): Stats => new Stats(found);
const toBigIntStats = (found: Stat): BigIntStats => new BigIntStats(found);

function describeStat(variant: Variant): Call {
  const syscall = `${variant}stat`;
  return (form, subject, options) => {
    const file = toSubject(variant, subject);
    const { bigint, throwIfNoEntry, signal } = looseOptions(options);
    const plan = step<'stat', unknown>({
      request: { op: 'stat', file, follow: variant !== 'l' },
      syscall,
      path: file,
      shape: bigint === true ? toBigIntStats : toStats,
    });
    // Node looks at the signal only now.
    const given = form === 'callback' && variant === '' ? toSignal(signal) : undefined;
    if (given?.aborted) return { failure: abortError({ cause: given.reason }) };
    if (throwIfNoEntry === false && (variant === '' || form === 'sync')) {
      plan.recover = (error) => {
        if (error.code !== 'ENOENT' && (error.code !== 'ENOTDIR' || variant !== '')) throw error;
      };
    }
    return plan;
  };
}

function describeChmod(variant: Variant): Call {
  return (_form, subject, mode) => {
    const file = toSubject(variant, subject);
    return step({
      request: { op: 'chmod', file, follow: true, mode: toMode(mode) },
      syscall: `${variant}chmod`,
      path: file,
    });
  };
}

/** To the kernel, the largest id is another spelling of -1. */
function toId(value: unknown, name: string): number {
  const id = toInteger(value, name, -1, MAX_UINT32);
  return id === MAX_UINT32 ? -1 : id;
}

function describeChown(variant: Variant): Call {
  return (_form, subject, uid, gid) => {
    const file = toSubject(variant, subject);
    return step({
      request: { op: 'chown', file, follow: variant !== 'l', uid: toId(uid, 'uid'), gid: toId(gid, 'gid') },
      syscall: `${variant}chown`,
      path: file,
    });
  };
}

/** Milliseconds from a `Date` or from seconds. A negative number means now. An invalid `Date` gives NaN. */
function toTime(value: unknown, name: string): number {
  if (Object.prototype.toString.call(value) === '[object Date]') return Number(value);
  const seconds = typeof value === 'string' || Number.isFinite(value) ? Number(value) : Number.NaN;
  if (Number.isNaN(seconds)) throw invalidType(name, 'an instance of Date or an Time in seconds', value);
  if ((typeof value === 'number' && seconds < 0) || !Number.isFinite(seconds)) return Date.now();
  return Math.trunc(seconds) * 1000 + Math.trunc((seconds % 1) * 1e9) / 1e6;
}

/** A time that no request can carry: NaN, which leaves the stored one as it is, or one beyond the kernel's range. */
const isUnusual = (ms: number): boolean => !(Math.abs(ms) < 2 ** 63 * 1000);

function* setUnusualTimes(setting: Step<'utimes', void>): Steps {
  const { request, syscall } = setting;
  const { file, follow } = request;
  const current = yield* perform({ request: { op: 'stat', file, follow }, syscall, path: file });
  for (const name of ['atimeMs', 'mtimeMs'] as const) {
    if (Number.isNaN(request[name])) request[name] = current[name];
    else if (isUnusual(request[name])) fail(step(setting), fsError('EINVAL'));
  }
  return yield* perform(setting);
}

function describeUtimes(variant: Variant): Call {
  return (_form, subject, atime, mtime) => {
    const file = toSubject(variant, subject);
    const atimeMs = toTime(atime, variant === 'f' ? 'atime' : 'time');
    const mtimeMs = toTime(mtime, variant === 'f' ? 'mtime' : 'time');
    const setting: Step<'utimes', void> = {
      request: { op: 'utimes', file, follow: variant !== 'l', atimeMs, mtimeMs },
      syscall: `${variant}utime`,
      path: file,
    };
    return isUnusual(atimeMs) || isUnusual(mtimeMs) ? setUnusualTimes(setting) : step(setting);
  };
}

export const stat: Call = /* @__PURE__ */ describeStat('');
export const lstat: Call = /* @__PURE__ */ describeStat('l');
export const fstat: Call = /* @__PURE__ */ describeStat('f');
export const chmod: Call = /* @__PURE__ */ describeChmod('');
export const fchmod: Call = /* @__PURE__ */ describeChmod('f');
export const chown: Call = /* @__PURE__ */ describeChown('');
export const lchown: Call = /* @__PURE__ */ describeChown('l');
export const fchown: Call = /* @__PURE__ */ describeChown('f');
export const utimes: Call = /* @__PURE__ */ describeUtimes('');
export const lutimes: Call = /* @__PURE__ */ describeUtimes('l');
export const futimes: Call = /* @__PURE__ */ describeUtimes('f');

export const access: Call = (_form, subject, mode) => {
  const path = toPath(subject);
  return step({ request: { op: 'access', path, mode: toModeFlags(mode) }, syscall: 'access', path });
};

/** Seconds since 1970: `fs._toUnixTimestamp`. */
export const toUnixTimestamp = (time: unknown, name = 'time'): number => toTime(time, name) / 1000;

/** As in Node, any failure means no, and so does a bad argument. */
export const exists: Call = (_form, subject) => {
  let path: string;
  try {
    path = toPath(subject);
  } catch {
    return { answer: false };
  }
  return step({ request: { op: 'access', path, mode: 0 }, syscall: 'access', shape: () => true, recover: () => false });
};

export const statfs: Call = (_form, subject, options) => {
  const path = toPath(subject);
  const convert = looseOptions(options).bigint === true ? BigInt : Number;
  return step({
    request: { op: 'statfs', path },
    syscall: 'statfs',
    path,
    shape: (space) => new StatFs<number | bigint>(space, convert),
  });
};
