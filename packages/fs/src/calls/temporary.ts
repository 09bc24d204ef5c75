/** Directories with random names. */

import { fsError, nameToText } from '@cairnfs/core';
import { encodingOptions } from '../arguments.ts';
import { type Call, type Form, perform, type Steps } from '../call.ts';
import { presentName } from '../encoding.ts';
import { toPath } from '../path-argument.ts';

const LETTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789';

function* makeUnique(form: Form, prefix: string, present: (path: string) => unknown): Steps {
  for (;;) {
    const random = crypto.getRandomValues(new Uint32Array(6));
    const path = prefix + Array.from(random, (value) => LETTERS[value % LETTERS.length]).join('');
    const isMade = yield* perform({
      request: { op: 'mkdir', path, mode: 0o700, recursive: false },
      syscall: 'mkdtemp',
      path,
      shape: () => true,
      recover(error) {
        if (error.code === 'EEXIST') return false;
        throw form === 'sync' ? fsError(error.code, { ...error, path: `${nameToText(prefix)}XXXXXX` }) : error;
      },
    });
    if (isMade) return present(path);
  }
}

export const mkdtemp: Call = (form, prefix, options) => {
  const { encoding } = encodingOptions(options);
  return makeUnique(form, toPath(prefix, 'prefix'), (path) => presentName(path, encoding));
};

/** `mkdtempDisposable`, given the `rm` of its own form and the symbol that `using` looks for. */
export function describeDisposable(rm: (path: unknown, options: object) => unknown, dispose: symbol): Call {
  return (form, prefix, options) => {
    const { encoding } = encodingOptions(options);
    return makeUnique(form, toPath(prefix, 'prefix'), (path) => {
      const remove = (): unknown => rm(presentName(path, 'buffer'), { recursive: true, force: true });
      return { path: presentName(path, encoding), remove, [dispose]: remove };
    });
  };
}
