import type { Driver } from '@cairnfs/core';
import { descriptorCalls, pathCalls } from './calls/index.ts';
import { nativeRealpath } from './calls/links.ts';
import { constants } from './constants.ts';
import { createPromises } from './promises.ts';
import { callbackForm, promiseForm, syncForm } from './run.ts';
import { Dirent, Stats } from './stats.ts';
import type { FileSystem } from './types/file-system.ts';

/** Node's `fs` on a driver. It holds no state of its own, and its functions work detached. */
export function createFs(driver: Driver): FileSystem {
  // Linux has no `lchmod`, and there Node has these two names without a value.
  const members: Record<string, unknown> = {
    promises: createPromises(driver),
    constants,
    Stats,
    Dirent,
    lchmod: undefined,
    lchmodSync: undefined,
  };
  for (const [name, call] of Object.entries({ ...pathCalls, ...descriptorCalls })) {
    members[name] = callbackForm(driver, call, name);
    members[`${name}Sync`] = syncForm(driver, call, `${name}Sync`);
  }
  const fs = members as unknown as FileSystem;
  Object.assign(fs.realpath, { native: callbackForm(driver, nativeRealpath, 'realpath') });
  Object.assign(fs.realpathSync, { native: syncForm(driver, nativeRealpath, 'realpathSync') });
  // Their callbacks get two values, which `util.promisify` gives as one object.
  for (const name of ['read', 'readv', 'write', 'writev'] as const) {
    Object.defineProperty(fs[name], Symbol.for('nodejs.util.promisify.custom'), {
      value: promiseForm(driver, descriptorCalls[name]),
    });
  }
  return fs;
}
