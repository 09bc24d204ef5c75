import { type Driver, F_OK, invalidType, R_OK, W_OK, X_OK } from '@cairnfs/core';
import { exists, toUnixTimestamp } from './calls/attributes.ts';
import { openAsBlob } from './calls/blob.ts';
import { descriptorCalls, descriptorXattrCalls, pathCalls } from './calls/index.ts';
import { nativeRealpath } from './calls/links.ts';
import { describeDisposable } from './calls/temporary.ts';
import { constants } from './constants.ts';
import { Dir } from './dir.ts';
import { DISPOSE } from './disposal.ts';
import { createPromises } from './promises.ts';
import { callbackForm, deliver, promiseForm, run, syncForm, type Untyped } from './run.ts';
import { Dirent, Stats } from './stats.ts';
import { createStreams } from './streams/index.ts';
import type { FileSystem } from './types/file-system.ts';
import { createWatchers } from './watch/index.ts';

const PROMISIFIED = Symbol.for('nodejs.util.promisify.custom');

/** The one function whose callback takes no error. */
function createExists(driver: Driver): Untyped<void> {
  const promised = promiseForm(driver, exists);
  const withCallback: Untyped<void> = (path, callback) => {
    if (typeof callback !== 'function') throw invalidType('cb', 'of type function', callback);
    const answer = (found: unknown): void => deliver(callback as Untyped, found);
    promised(path).then(answer, () => answer(false));
  };
  return Object.defineProperty(withCallback, PROMISIFIED, { value: promised });
}

/** Node's `fs` on a driver. It holds no state of its own, and its functions work detached. */
export function createFs(driver: Driver): FileSystem {
  // Linux has no `lchmod`, and there Node has these two names without a value.
  const members: Record<string, unknown> = {
    promises: createPromises(driver),
    constants,
    Stats,
    Dirent,
    Dir,
    exists: createExists(driver),
    existsSync: syncForm(driver, exists, 'existsSync'),
    mkdtempDisposableSync: syncForm(
      driver,
      describeDisposable(syncForm(driver, pathCalls.rm, 'rmSync'), DISPOSE),
      'mkdtempDisposableSync',
    ),
    openAsBlob: (path: unknown, options: unknown) => run(driver, openAsBlob('promise', path, options)),
    _toUnixTimestamp: toUnixTimestamp,
    ...createWatchers(driver),
    lchmod: undefined,
    lchmodSync: undefined,
  };
  for (const [name, call] of Object.entries({ ...pathCalls, ...descriptorCalls, ...descriptorXattrCalls })) {
    members[name] = callbackForm(driver, call, name);
    members[`${name}Sync`] = syncForm(driver, call, `${name}Sync`);
  }
  for (const [name, value] of Object.entries({ F_OK, R_OK, W_OK, X_OK }))
    Object.defineProperty(members, name, { value });
  Object.defineProperties(members, Object.getOwnPropertyDescriptors(createStreams(members)));
  const fs = members as unknown as FileSystem;
  Object.assign(fs.realpath, { native: callbackForm(driver, nativeRealpath, 'realpath') });
  Object.assign(fs.realpathSync, { native: syncForm(driver, nativeRealpath, 'realpathSync') });
  // Their callbacks get two values, which `util.promisify` gives as one object.
  for (const name of ['read', 'readv', 'write', 'writev'] as const) {
    Object.defineProperty(fs[name], PROMISIFIED, {
      value: promiseForm(driver, descriptorCalls[name]),
    });
  }
  return fs;
}
