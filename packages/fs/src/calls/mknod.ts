import { fsError, invalidValue, O_CREAT, O_EXCL, O_WRONLY, S_IFDIR, S_IFMT, S_IFREG } from '@cairnfs/core';
import { MAX_UINT32, toInteger } from '../arguments.ts';
import { type Call, step } from '../call.ts';
import { toPath } from '../path-argument.ts';

function toTypeAndMode(value: unknown): number {
  if (value === undefined || value === null || value === 'FILE') return S_IFREG | 0o666;
  if (value === 'DIRECTORY') return S_IFDIR | 0o777;
  if (typeof value === 'string') throw invalidValue('mode', "must be 'FILE', 'DIRECTORY' or a number", value);
  return toInteger(value, 'mode', 0, MAX_UINT32);
}

/** Makes an empty file or a directory. Any other type is `EPERM`, as on a Linux filesystem that lacks it. */
export const mknod: Call = (_form, subject, given) => {
  const path = toPath(subject);
  const bits = toTypeAndMode(given);
  const [type, mode] = [bits & S_IFMT, bits & 0o7777];
  if (type === S_IFDIR) return step({ request: { op: 'mkdir', path, mode, recursive: false }, syscall: 'mknod', path });
  if (type !== S_IFREG && type !== 0) {
    return {
      failure: fsError('EPERM', { syscall: 'mknod', path, detail: 'a volume has no devices, pipes or sockets' }),
    };
  }
  const flags = O_WRONLY | O_CREAT | O_EXCL;
  return step({
    request: { op: 'writeFile', file: path, data: new Uint8Array(), flags, mode, flush: false },
    syscall: 'mknod',
    path,
    recover(error) {
      throw fsError(error.code, { syscall: 'mknod', path: error.path, detail: error.detail });
    },
  });
};
