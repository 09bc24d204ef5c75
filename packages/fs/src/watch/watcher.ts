/**
 * A watcher subscribes before it looks its path up, and keeps what arrives meanwhile. The look-up is requested before
 * the constructor returns, so it sees the volume as it was before the caller's next call.
 */

import { type Change, type Driver, type DriverRequest, fsError, isFsError, nameToText, type Stat } from '@cairnfs/core';
import { encodingOptions, toBoolean } from '../arguments.ts';
import { constants } from '../constants.ts';
import { presentName } from '../encoding.ts';
import { toPath } from '../path-argument.ts';
import { EventEmitter } from '../streams/base.ts';
import type { Encoding } from '../types/buffer.ts';
import type { WatcherEvents, WatchEvent } from '../types/watch.ts';
import { toIgnore } from './ignore.ts';
import { Target } from './target.ts';

/** No watcher keeps a process alive, so there is nothing for these to switch. */
export class Unreferenced<Events> extends EventEmitter<Events> {
  ref(): this {
    return this;
  }
  unref(): this {
    return this;
  }
}

function watchError(error: unknown, path: string): Error {
  if (!isFsError(error)) return error as Error;
  const filename = nameToText(path);
  return Object.assign(fsError(error.code, { syscall: 'watch', path: filename, detail: error.detail }), { filename });
}

export class FSWatcher extends Unreferenced<WatcherEvents> {
  readonly #driver: Driver;
  readonly #encoding: Encoding | 'buffer' | undefined;
  readonly #isIgnored: (name: string) => unknown;
  readonly #early: (readonly Change[])[] = [];
  #target: Target | undefined;
  #stop: (() => void) | undefined;

  constructor(driver: Driver, subject: unknown, options: unknown) {
    super();
    const { encoding, signal, given } = encodingOptions(options);
    const path = toPath(subject, 'filename');
    const isRecursive = toBoolean(given.recursive ?? false, 'options.recursive');
    this.#driver = driver;
    this.#encoding = encoding;
    this.#isIgnored = toIgnore(given.ignore);

    const close = (): void => this.close();
    const unsubscribe = driver.watch((changes) => this.#receive(changes));
    signal?.addEventListener('abort', close);
    this.#stop = () => {
      this.#stop = undefined;
      unsubscribe();
      signal?.removeEventListener('abort', close);
    };

    const found = ([realPath, stat]: unknown[]): void => {
      const name = path.slice(path.lastIndexOf('/') + 1);
      this.#target = new Target(name, realPath as string, stat as Stat, isRecursive);
      for (const changes of this.#early.splice(0)) this.#receive(changes);
    };
    const isExcused = (error: unknown): boolean => given.throwIfNoEntry === false && isFsError(error, 'ENOENT');
    const requests: DriverRequest[] = [
      { op: 'realpath', path },
      { op: 'stat', file: path, follow: true },
      { op: 'access', path, mode: constants.R_OK },
    ];
    try {
      if (driver.callSync) found(requests.map((request) => driver.callSync!(request)));
    } catch (error) {
      // A mount may have no synchronous calls, and none has them while it is being mounted.
      if (!isFsError(error, 'ENOTSUP') && !isFsError(error, 'EAGAIN')) {
        this.#stop();
        if (isExcused(error)) return;
        throw watchError(error, path);
      }
    }
    if (!this.#target) {
      Promise.all(requests.map((request) => driver.call(request))).then(found, (error: unknown) => {
        if (!this.#stop) return;
        this.#stop();
        if (!isExcused(error)) queueMicrotask(() => this.emit('error', watchError(error, path)));
      });
    }
    if (signal?.aborted) this.close();
  }

  close(): void {
    if (!this.#stop) return;
    this.#stop();
    queueMicrotask(() => this.emit('close'));
  }

  #receive(changes: readonly Change[]): void {
    if (!this.#target) return void this.#early.push(changes);
    for (const event of this.#target.events(changes)) this.#report(event);
    if (changes.some(({ kind }) => kind === 'unknown')) void this.#verify(this.#target);
  }

  /** Each event has a microtask to itself, so that a listener which throws loses no other. */
  #report([type, name]: WatchEvent<string>): void {
    queueMicrotask(() => {
      if (!this.#stop || (name !== null && this.#isIgnored(nameToText(name)))) return;
      this.emit('change', type, name === null ? null : presentName(name, this.#encoding));
    });
  }

  /** Among changes that are not known, the target may have been moved or removed. */
  async #verify({ path, ino, name }: Target): Promise<void> {
    if (path === undefined) return;
    const stat = await this.#driver.call({ op: 'stat', file: path, follow: false }).catch(() => undefined);
    if (stat?.ino !== ino) this.#report(['rename', name]);
  }
}
