import { type Driver, withCode } from '@cairnfs/core';
import { descriptorXattrCalls, pathCalls } from './calls/index.ts';
import { describeDisposable } from './calls/temporary.ts';
import { constants } from './constants.ts';
import { ASYNC_DISPOSE } from './disposal.ts';
import { OpenFile } from './file-handle.ts';
import { promiseForm, type Untyped } from './run.ts';
import { isSource, writeSource } from './streamed-write.ts';
import type { FileSystemPromises } from './types/file-system.ts';
import { promiseWatch } from './watch/index.ts';

/** `fs.promises` on a driver. */
export function createPromises(driver: Driver): FileSystemPromises {
  const plain = Object.fromEntries(
    Object.entries(pathCalls).map(([name, call]) => [name, promiseForm(driver, call)]),
  ) as Record<keyof typeof pathCalls, Untyped<Promise<unknown>>>;

  const onHandles = Object.fromEntries(
    Object.entries(descriptorXattrCalls).map(([name, call]) => {
      const onNumber = promiseForm(driver, call);
      return [
        name,
        (file: unknown, ...rest: unknown[]) => onNumber(file instanceof OpenFile ? file.fd : file, ...rest),
      ];
    }),
  ) as Record<keyof typeof descriptorXattrCalls, Untyped>;

  const writer =
    (name: 'writeFile' | 'appendFile', flag: 'w' | 'a'): Untyped =>
    (file, data, options) => {
      if (file instanceof OpenFile) return file[name](data, options);
      return isSource(data)
        ? writeSource(driver, 'promise', flag, file, data, options)
        : plain[name](file, data, options);
    };

  const promises: Record<keyof FileSystemPromises, unknown> = {
    ...plain,
    ...onHandles,
    open: async (...args: unknown[]) => new OpenFile(driver, (await plain.open(...args)) as number),
    readFile: (file: unknown, options: unknown) =>
      file instanceof OpenFile ? file.readFile(options) : plain.readFile(file, options),
    async *glob(...args: unknown[]) {
      yield* (await plain.glob(...args)) as unknown[];
    },
    mkdtempDisposable: promiseForm(driver, describeDisposable(plain.rm, ASYNC_DISPOSE)),
    writeFile: writer('writeFile', 'w'),
    appendFile: writer('appendFile', 'a'),
    lchmod: () =>
      Promise.reject(withCode('ERR_METHOD_NOT_IMPLEMENTED', new Error('The lchmod() method is not implemented'))),
    watch: promiseWatch(driver),
    constants,
  };
  return promises as FileSystemPromises;
}
