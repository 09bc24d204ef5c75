/** `cp`. The rules are the driver's: here are the options, the filter and the wording of errors. */

import { type CopyOptions, type FsError, invalidType, nameToText, path as posix, withCode } from '@cairnfs/core';
import { strictOptions, toBoolean, toInteger } from '../arguments.ts';
import { type Call, type Form, perform, type Step, step, type Steps, systemError } from '../call.ts';
import { toPath } from '../path-argument.ts';

type Filter = (source: string, dest: string) => unknown;

const DEFAULTS = {
  dereference: false,
  errorOnExist: false,
  force: true,
  preserveTimestamps: false,
  recursive: false,
  verbatimSymlinks: false,
};

/** Node's code and heading for a refusal. */
function classify({ code, detail = '' }: FsError): [code: string, heading: string] {
  if (code === 'EEXIST') return ['CP_EEXIST', 'Target already exists'];
  if (code === 'ENOTDIR') return ['CP_NON_DIR_TO_DIR', 'Cannot overwrite directory with non-directory'];
  if (code === 'EISDIR') {
    return detail.endsWith('(not copied)')
      ? ['EISDIR', 'Path is a directory']
      : ['CP_DIR_TO_NON_DIR', 'Cannot overwrite non-directory with directory'];
  }
  return detail.startsWith('cannot overwrite')
    ? ['CP_SYMLINK_TO_SUBDIRECTORY', 'Cannot overwrite symlink in subdirectory of self']
    : ['CP_EINVAL', 'Invalid src or dest'];
}

/** `cpSync` has words of its own for what it finds before it starts. */
function syncWording(code: string, { detail = '', path }: FsError): string | undefined {
  if (code === 'EISDIR') return `Recursive option not enabled, cannot copy a directory: ${path?.replace(/\/?$/, '/')}`;
  if (code === 'CP_EEXIST' || code === 'CP_SYMLINK_TO_SUBDIRECTORY') return undefined;
  if (detail.startsWith('src')) return `${detail} ${path}`;
  return `C${detail.slice(1).replace(/\/?(?= to a subdirectory)/, '/')}`;
}

function explain(form: Form, error: FsError): never {
  if (error.syscall !== 'cp' || error.path === undefined || error.detail === undefined) throw error;
  const [code, heading] = classify(error);
  const wording = form === 'sync' ? syncWording(code, error) : undefined;
  throw wording === undefined
    ? systemError(`ERR_FS_${code}`, heading, error, nameToText(error.detail))
    : withCode(`ERR_FS_${code}`, new Error(nameToText(wording)));
}

function copying(
  form: Form,
  path: string,
  dest: string,
  options: CopyOptions,
  shallow: boolean,
): Step<'cp', { mode?: number } | undefined> {
  return {
    request: { op: 'cp', path, dest, options, shallow },
    syscall: 'cp',
    recover: (error) => explain(form, error),
  };
}

/** A filter may look at what has been copied so far, so each entry is a request of its own. */
function* copyFiltered(form: Form, path: string, dest: string, options: CopyOptions, filter: Filter): Steps {
  const verdict = filter(nameToText(path), nameToText(dest));
  if (form === 'sync' && verdict instanceof Promise) {
    const message = 'Expected boolean to be returned from the "filter" function but got an instance of Promise.';
    throw withCode('ERR_INVALID_RETURN_VALUE', new TypeError(message));
  }
  if (!(yield { answer: verdict })) return;
  const directory = yield* perform(copying(form, path, dest, options, true));
  if (!directory) return;
  for (const { name } of yield* perform({
    request: { op: 'readdir', path, recursive: false },
    syscall: 'opendir',
    path,
  })) {
    yield* copyFiltered(form, posix.join(path, name), posix.join(dest, name), options, filter);
  }
  const { mode } = directory;
  if (mode === undefined) return;
  yield* perform({
    request: { op: 'chmod', file: dest, follow: true, mode },
    syscall: 'chmod',
    path: dest,
    recover(error) {
      // A backend may keep no modes.
      if (error.code !== 'ENOTSUP') throw error;
    },
  });
}

export const cp: Call = (form, from, to, given) => {
  const { filter, mode, ...rest } = strictOptions(given);
  const flags = { ...DEFAULTS };
  for (const name of Object.keys(flags) as (keyof typeof flags)[]) {
    if (name in rest) flags[name] = toBoolean(rest[name], `options.${name}`);
  }
  const merge = form === 'sync' || flags.force || !flags.errorOnExist;
  const options = { ...flags, merge, mode: toInteger(mode ?? 0, 'mode', 0, 7) };
  if (flags.dereference && flags.verbatimSymlinks) {
    const message = 'Option "dereference" cannot be used in combination with option "verbatimSymlinks"';
    throw withCode('ERR_INCOMPATIBLE_OPTION_PAIR', new TypeError(message));
  }
  if (filter !== undefined && typeof filter !== 'function')
    throw invalidType('options.filter', 'of type function', filter);
  const path = toPath(from, 'src');
  const dest = toPath(to, 'dest');
  return filter
    ? copyFiltered(form, path, dest, options, filter as Filter)
    : step(copying(form, path, dest, options, false));
};
