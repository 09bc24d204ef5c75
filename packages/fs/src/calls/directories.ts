/** Making and removing directories. */

import { type FsError, fsError, nameToText } from '@cairnfs/core';
import {
  looseOptions,
  MAX_INT32,
  MAX_UINT32,
  type Options,
  strictOptions,
  toBoolean,
  toInteger,
  toMode,
} from '../arguments.ts';
import { type Call, step, systemError } from '../call.ts';
import { toPath } from '../path-argument.ts';

export const mkdir: Call = (form, subject, options) => {
  const path = toPath(subject);
  const bare = typeof options === 'number' || typeof options === 'string';
  const { recursive = false, mode = 0o777 } = bare ? { mode: options } : looseOptions(options);
  return step({
    request: {
      op: 'mkdir',
      path,
      recursive: toBoolean(recursive, 'options.recursive'),
      mode: form === 'promise' ? toMode(mode ?? 0o777) : toMode(mode ?? undefined, bare ? 'mode' : 'options.mode'),
    },
    syscall: 'mkdir',
    path,
    shape: (first) => (first === undefined ? undefined : nameToText(first)),
    recover(error) {
      const whole = nameToText(path);
      if (error.path === whole) throw error;
      // A parent could not be made. The synchronous form does not say which; the others call a dangling link ENOTDIR.
      if (form === 'sync') throw fsError(error.code, { ...error, path: whole });
      throw error.code === 'ENOENT' ? fsError('ENOTDIR', error) : error;
    },
  });
};

/** An option that is present but `undefined` is an error here. The options for retries are only checked. */
function removalOptions(options: unknown): Options & { recursive: boolean } {
  const given = { recursive: false, force: false, retryDelay: 0, maxRetries: 0, ...strictOptions(options) };
  toBoolean(given.recursive, 'options.recursive');
  toInteger(given.retryDelay, 'options.retryDelay', 0, MAX_INT32);
  toInteger(given.maxRetries, 'options.maxRetries', 0, MAX_UINT32);
  return given;
}

export const rmdir: Call = (form, subject, options) => {
  const path = toPath(subject);
  if (!removalOptions(options).recursive) return step({ request: { op: 'rmdir', path }, syscall: 'rmdir', path });
  return step({
    // The trailing slash makes `rm` refuse anything but a directory. It must not turn an empty path into the root.
    request: { op: 'rm', path: path && `${path}/`, recursive: true, force: false },
    syscall: 'rmdir',
    recover({ code, detail }) {
      const syscall = code !== 'ENOENT' ? 'rmdir' : form === 'promise' ? 'stat' : 'lstat';
      throw fsError(code, { syscall, path: nameToText(path), detail });
    },
  });
};

function explainDirectory(error: FsError): never {
  if (error.code !== 'EISDIR' || error.syscall !== 'rm') throw error;
  throw systemError('ERR_FS_EISDIR', 'Path is a directory', error, 'is a directory');
}

export const rm: Call = (form, subject, options) => {
  const path = toPath(subject);
  const { recursive, force } = removalOptions(options);
  return step({
    request: { op: 'rm', path, recursive, force: toBoolean(force, 'options.force') },
    syscall: 'lstat',
    path,
    recover(error) {
      // Only the synchronous form counts a path through a file as missing.
      const excused = form === 'sync' && recursive && force && error.code === 'ENOTDIR' && error.syscall === 'lstat';
      if (!excused) explainDirectory(error);
    },
  });
};
