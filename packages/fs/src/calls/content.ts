/** Calls on the whole content of a file. */

import { type Bytes, type FileRef, invalidType, invalidValue } from '@cairnfs/core';
import {
  type EncodingOptions,
  encodingOptions,
  toBoolean,
  toDescriptor,
  toFlags,
  toInteger,
  toMode,
  toModeFlags,
} from '../arguments.ts';
import { asBuffer, asBytes, type Buffer } from '../buffer.ts';
import { type Call, type Form, isPromised, type Step, step, throwIfAborted } from '../call.ts';
import { decode, encode } from '../encoding.ts';
import { toFile, toPath } from '../path-argument.ts';
import { A_VIEW } from './descriptors.ts';

/** Copies a file's content into the `buffer` option of `readFile`: a view, or a function from a size to one. */
function fillBuffer(option: unknown, content: Bytes): Buffer {
  const name = typeof option === 'function' ? 'options.buffer()' : 'options.buffer';
  const view: unknown = typeof option === 'function' ? option(content.length) : option;
  if (!ArrayBuffer.isView(view)) throw invalidType(name, A_VIEW, view);
  if (view.byteLength < content.length) {
    throw invalidValue(
      `${name}.byteLength`,
      `is smaller than the file size of ${content.length} bytes`,
      view.byteLength,
    );
  }
  asBytes(view).set(content);
  return asBuffer(asBytes(view).subarray(0, content.length));
}

export const readFile: Call = (form, subject, options) => {
  const { encoding, signal, given } = encodingOptions(options);
  const { buffer, flag } = given;
  if (buffer !== undefined && typeof buffer !== 'function' && !ArrayBuffer.isView(buffer)) {
    throw invalidType('options.buffer', `of type function or ${A_VIEW}`, buffer);
  }
  const file = toFile(form, subject);
  const flags = toFlags(isPromised(form) ? flag || 'r' : flag, form === 'callback' ? 'options.flag' : 'flags');
  return step({
    request: { op: 'readFile', file, flags },
    syscall: typeof file === 'number' ? 'fstat' : 'open',
    path: file,
    signal,
    shape(content) {
      const filled = buffer === undefined ? undefined : fillBuffer(buffer, content);
      return encoding === undefined ? (filled ?? asBuffer(content)) : decode(content, encoding);
    },
  });
};

/** A private copy of the bytes to write. */
export function toData(data: unknown, encoding: EncodingOptions['encoding']): Bytes {
  if (typeof data === 'string') return encode(data, encoding);
  if (ArrayBuffer.isView(data)) return asBytes(data).slice();
  throw invalidType('data', `of type string or ${A_VIEW}`, data);
}

/** A checked call of `writeFile` or `appendFile` that only lacks its data. */
export interface PendingWrite extends EncodingOptions {
  /** The step that writes these bytes, or the content of this staged file. */
  commit(data: Bytes | number): Step;
}

export function prepareWrite(form: Form, subject: unknown, options: unknown, defaultFlag: 'w' | 'a'): PendingWrite {
  const { encoding, signal, given } = encodingOptions(options);
  const flush = toBoolean(given.flush ?? false, 'options.flush');
  const file = toFile(form, subject);
  const flags = toFlags(given.flag || defaultFlag);
  const mode = toMode(given.mode ?? 0o666);
  const syscall = typeof file === 'number' ? 'write' : 'open';
  return {
    encoding,
    signal,
    given,
    commit: (data) =>
      step({
        request: { op: 'writeFile', file, data, flags, mode, flush, evenEmpty: form === 'callback' },
        syscall,
        path: file,
        signal,
      }),
  };
}

function describeWrite(defaultFlag: 'w' | 'a'): Call {
  return (form, subject, data, options) => {
    const pending = prepareWrite(form, subject, options, defaultFlag);
    const bytes = toData(data, pending.encoding);
    // With nothing to write, only the callback form looks at a descriptor.
    const idle = bytes.length === 0 && typeof subject === 'number' && form !== 'callback' && !pending.given.flush;
    if (idle && form !== 'sync') throwIfAborted(pending.signal);
    return idle ? { answer: undefined } : pending.commit(bytes);
  };
}

export const writeFile: Call = /* @__PURE__ */ describeWrite('w');
export const appendFile: Call = /* @__PURE__ */ describeWrite('a');

function resize(file: FileRef, size: unknown = 0): Step {
  return step({
    request: { op: 'truncate', file, length: Math.max(0, toInteger(size, 'len')) },
    syscall: 'ftruncate',
    path: file,
  });
}

export const truncate: Call = (_form, path, length) => resize(toPath(path), length);
export const ftruncate: Call = (_form, fd, length) => resize(toDescriptor(fd), length);

export const copyFile: Call = (_form, from, to, mode) => {
  const path = toPath(from, 'src');
  const dest = toPath(to, 'dest');
  return step({ request: { op: 'copyFile', path, dest, mode: toModeFlags(mode) }, syscall: 'copyfile', path, dest });
};
