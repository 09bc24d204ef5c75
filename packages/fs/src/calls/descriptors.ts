/** Opening files, and moving bytes through their descriptors. */

import { type Bytes, fsError, invalidType, invalidValue, outOfRange } from '@cairnfs/core';
import { looseOptions, MAX_INT32, strictOptions, toDescriptor, toFlags, toInteger, toMode } from '../arguments.ts';
import { asBytes, Buffer, joinBytes } from '../buffer.ts';
import { type Call, type Form, isPromised, step } from '../call.ts';
import { encode, findEncoding } from '../encoding.ts';
import { toPath } from '../path-argument.ts';

export const A_VIEW = 'an instance of Buffer, TypedArray, or DataView';
const DEFAULT_READ_BYTES = 16_384;

export const open: Call = (_form, subject, flags, mode) => {
  const path = toPath(subject);
  return step({
    request: { op: 'open', path, flags: toFlags(flags), mode: toMode(mode ?? 0o666) },
    syscall: 'open',
    path,
  });
};

export const close: Call = (_form, fd) => step({ request: { op: 'close', fd: toDescriptor(fd) }, syscall: 'close' });

export const fsync: Call = (_form, fd) => step({ request: { op: 'fsync', fd: toDescriptor(fd) }, syscall: 'fsync' });

export const fdatasync: Call = (_form, fd) =>
  step({ request: { op: 'fsync', fd: toDescriptor(fd) }, syscall: 'fdatasync' });

/** The result of `read` or `write`: the count, which a promise gives together with the caller's buffer. */
function counted(form: Form, name: string, count: number, buffer: unknown): unknown {
  return isPromised(form)
    ? { __proto__: null, [name]: count, [Array.isArray(buffer) ? 'buffers' : 'buffer']: buffer }
    : count;
}

function checkLength(length: number, room: number): void {
  if (length < 0) throw outOfRange('length', '>= 0', length);
  if (length > room) throw outOfRange('length', `<= ${room}`, length);
}

function toReadPosition(value: unknown, length: number): number | null {
  if (value === undefined || value === null || value === -1 || value === -1n) return null;
  if (typeof value === 'number') return toInteger(value, 'position', -1);
  if (typeof value !== 'bigint') throw invalidType('position', 'of type bigint or integer', value);
  const max = 2n ** 63n - 1n - BigInt(length);
  if (value < -1n || value > max) throw outOfRange('position', `>= -1 && <= ${max}`, value);
  // No file reaches further, so a read there finds nothing either way.
  return Math.min(Number(value), Number.MAX_SAFE_INTEGER);
}

/** Whether what follows the buffer of `read` is its options, and not its offset. Each form has its own rule. */
function isOptions(form: Form, value: unknown, isLast: boolean): boolean {
  if (isPromised(form)) return typeof value === 'object' && value !== null;
  return isLast || (form === 'sync' && typeof value === 'object');
}

export const read: Call = (form, descriptor, buffer, offset, length, position) => {
  const fd = toDescriptor(descriptor);
  let options: unknown;
  if (form !== 'sync' && !ArrayBuffer.isView(buffer) && offset === undefined) {
    options = buffer ?? null;
    ({ buffer = Buffer.alloc(DEFAULT_READ_BYTES) } = strictOptions(buffer ?? undefined));
  } else if (isOptions(form, offset, length === undefined && position === undefined)) {
    options = offset ?? null;
  }
  if (!ArrayBuffer.isView(buffer)) throw invalidType('buffer', A_VIEW, buffer);
  if (options !== undefined) ({ offset, length, position } = strictOptions(options ?? undefined));

  const target = asBytes(buffer);
  const start = toInteger(offset ?? 0, 'offset', 0);
  const toEnd = isPromised(form)
    ? length === undefined || length === null
    : options !== undefined && length === undefined;
  const wanted = toEnd ? Math.min(target.length - start, MAX_INT32) : Number(length) | 0;
  const from = toReadPosition(position, wanted);
  if (wanted === 0) return { answer: counted(form, 'bytesRead', 0, buffer), echo: buffer };
  if (target.length === 0) throw invalidValue('buffer', 'is empty and cannot be written', buffer);
  checkLength(wanted, target.length - start);
  return step({
    request: { op: 'read', fd, length: wanted, position: from },
    syscall: 'read',
    echo: buffer,
    shape(bytes) {
      target.set(bytes, start);
      return counted(form, 'bytesRead', bytes.length, buffer);
    },
  });
};

function copyRange(view: ArrayBufferView, offset: unknown, length: unknown): Bytes {
  const start = toInteger(offset ?? 0, 'offset', 0);
  if (start > view.byteLength) throw outOfRange('offset', `<= ${view.byteLength}`, start);
  const count = typeof length === 'number' ? length : view.byteLength - start;
  checkLength(count, view.byteLength - start);
  return asBytes(view).slice(start, start + toInteger(count, 'length', 0, MAX_INT32));
}

/** Here, unlike everywhere else, an unknown encoding means UTF-8. */
function encodeLeniently(text: string, name: unknown): Bytes {
  const encoding = findEncoding(name);
  if (encoding === 'hex' && text.length % 2 === 1) {
    throw invalidValue('encoding', `is invalid for data of length ${text.length}`, name);
  }
  return encode(text, encoding);
}

/** Anything that is no place in a file means the descriptor's own position. */
const loosePosition = (value: unknown): number | null =>
  typeof value === 'number' && Number.isSafeInteger(value) && value >= 0 ? value : null;

/** For a string, the arguments after it are the position and the encoding. */
export const write: Call = (form, descriptor, buffer, offset, length, position) => {
  const fd = toDescriptor(descriptor);
  let data: Bytes;
  if (typeof buffer === 'string') {
    data = encodeLeniently(buffer, length);
    position = offset;
  } else if (ArrayBuffer.isView(buffer)) {
    if (isPromised(form) && buffer.byteLength === 0) return { answer: counted(form, 'bytesWritten', 0, buffer) };
    if (typeof offset === 'object' && offset !== null) ({ offset, length, position } = looseOptions(offset));
    data = copyRange(buffer, offset, length);
  } else {
    throw invalidType('buffer', `of type string or ${A_VIEW}`, buffer);
  }
  // Read now: the driver may transfer the bytes.
  const count = data.length;
  return step({
    request: { op: 'write', fd, data, position: loosePosition(position) },
    syscall: 'write',
    echo: buffer,
    shape: () => counted(form, 'bytesWritten', count, buffer),
  });
};

function toViews(buffers: unknown): Uint8Array[] {
  if (Array.isArray(buffers) && Array.from(buffers).every((view) => ArrayBuffer.isView(view)))
    return buffers.map(asBytes);
  throw invalidType('buffers', 'an ArrayBufferView[]', buffers);
}

export const readv: Call = (form, descriptor, buffers, position) => {
  const fd = toDescriptor(descriptor);
  const views = toViews(buffers);
  const length = views.reduce((sum, view) => sum + view.length, 0);
  const reading = step({
    request: { op: 'read', fd, length, position: loosePosition(position) },
    syscall: 'read',
    echo: buffers,
    shape(bytes) {
      let at = 0;
      for (const view of views) view.set(bytes.subarray(at, (at += view.length)));
      return counted(form, 'bytesRead', bytes.length, buffers);
    },
  });
  return views.length > 0 ? reading : { failure: fsError('EINVAL', { syscall: 'read' }), echo: buffers };
};

/** One request, so the buffers are written together or not at all. */
export const writev: Call = (form, descriptor, buffers, position) => {
  const fd = toDescriptor(descriptor);
  const views = toViews(buffers);
  const data = joinBytes(views);
  const result = counted(form, 'bytesWritten', data.length, buffers);
  if (views.length === 0) return { answer: result, echo: buffers };
  return step({
    request: { op: 'write', fd, data, position: loosePosition(position) },
    syscall: 'write',
    echo: buffers,
    shape: () => result,
  });
};
