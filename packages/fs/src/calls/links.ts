/** Giving files names, taking names away, and finding where they lead. */

import { invalidValue, isFsError, isSymlink, path as posix } from '@cairnfs/core';
import { encodingOptions, type EncodingOptions } from '../arguments.ts';
import { type Call, perform, step, type Steps } from '../call.ts';
import { presentName } from '../encoding.ts';
import { isBytes, isUrl, toPath } from '../path-argument.ts';

export const unlink: Call = (_form, subject) => {
  const path = toPath(subject);
  return step({ request: { op: 'unlink', path }, syscall: 'unlink', path });
};

function describePair(op: 'rename' | 'link', firstName: string): Call {
  return (_form, from, to) => {
    const path = toPath(from, firstName);
    const dest = toPath(to, 'newPath');
    return step({ request: { op, path, dest }, syscall: op, path, dest });
  };
}

export const rename: Call = /* @__PURE__ */ describePair('rename', 'oldPath');
export const link: Call = /* @__PURE__ */ describePair('link', 'existingPath');

const LINK_TYPES: unknown[] = ['dir', 'file', 'junction', null, undefined];

export const symlink: Call = (_form, to, subject, type) => {
  if (!LINK_TYPES.includes(type))
    throw invalidValue('type', "must be one of: 'dir', 'file', 'junction', null, undefined", type);
  const target = toPath(to, 'target');
  const path = toPath(subject);
  return step({ request: { op: 'symlink', target, path }, syscall: 'symlink', path: target, dest: path });
};

function describeLookup(op: 'readlink' | 'realpath'): Call {
  return (form, subject, options) => {
    const { encoding } = encodingOptions(options);
    const path = toPath(subject, op === 'readlink' && form === 'promise' ? 'oldPath' : 'path');
    return step({ request: { op, path }, syscall: op, path, shape: (found) => presentName(found, encoding) });
  };
}

export const readlink: Call = /* @__PURE__ */ describeLookup('readlink');
/** realpath(3): `fs.realpath.native` and `fs.promises.realpath`. */
export const nativeRealpath: Call = /* @__PURE__ */ describeLookup('realpath');

const resolveLinks = (path: string, syscall: string): Steps<string> =>
  perform({ request: { op: 'realpath', path }, syscall, path });

function* resolveOrBlame(path: string, encoding: EncodingOptions['encoding']): Steps {
  try {
    return presentName(yield* resolveLinks(path, 'lstat'), encoding);
  } catch (error) {
    if (!isFsError(error)) throw error;
  }
  // Node's error names the first part of the path that fails, so go over it again name by name.
  let reached = '/';
  for (const name of path.split('/')) {
    const file = posix.join(reached, name);
    const { mode } = yield* perform({ request: { op: 'stat', file, follow: false }, syscall: 'lstat', path: file });
    reached = isSymlink(mode) ? yield* resolveLinks(file, 'stat') : file;
  }
  return presentName(reached, encoding);
}

/** Outside `fs.promises`, Node makes a string of any argument and applies `..` before it looks at links. */
export const realpath: Call = (form, subject, options) => {
  if (form === 'promise') return nativeRealpath(form, subject, options);
  const { encoding } = encodingOptions(options);
  return resolveOrBlame(
    posix.resolve(toPath(isBytes(subject) || isUrl(subject) ? subject : String(subject))),
    encoding,
  );
};
