/** A volume's driver and the backends mounted in it, answering as one. The volume's driver stays its owner's to close. */

import {
  type Change,
  type ChangeListener,
  type Driver,
  type DriverRequest,
  type DriverResult,
  exceedsBytes,
  fsError,
  isDirectory,
  isFsError,
  MAX_NAME_BYTES,
  nameToText,
  type Op,
  volumeClosed,
} from '@cairnfs/core';
import type { Backend, BackendOptions } from '../backend.ts';
import { Descriptors } from './descriptors.ts';
import { locate } from './lookup.ts';
import { type Mount, Mounts, namesOf } from './mount.ts';
import { run } from './plan.ts';
import { Queue } from './queue.ts';
import type { View } from './view.ts';
import { translate, Watching } from './watching.ts';

/** One line of `volume.mounts()`. */
export interface MountInfo {
  /** The real path of the mount point. */
  path: string;
  /** The backend's kind, such as `'memory'`. */
  kind: string;
  /** Whether the mount or its handle has the option `readOnly`. A backend may refuse changes without it. */
  readOnly: boolean;
}

const ROOT = { op: 'stat', file: '/', follow: true } as const;

/** @internal */
export class MountTable {
  readonly #options: BackendOptions;
  readonly #own: { -readonly [K in keyof Mount]: Mount[K] };
  readonly #mounts: Mounts;
  readonly #view: View;
  readonly #watching: Watching;
  readonly #queue = new Queue();
  /** A transaction with priority makes other requests wait, so its own must not be behind them. */
  readonly #transactions = new Map<number, Queue>();
  #closing: Promise<void> | undefined;

  constructor(driver: Driver, options: BackendOptions) {
    this.#options = options;
    const traits = { readOnly: false, hasLinks: true, confines: true };
    this.#own = { point: '/', kind: 'volume', driver, root: undefined, dev: undefined, inoShift: 0, ...traits };
    this.#mounts = new Mounts(this.#own);
    this.#watching = new Watching(this.#mounts);
    const descriptors = new Descriptors(this.#own);
    this.#view = { mounts: this.#mounts, descriptors, root: '/', readOnly: false, transaction: undefined };
  }

  call<K extends Op>(given: DriverRequest<K> & { op: K }): Promise<DriverResult<K>> {
    if (this.#closing) return Promise.reject(volumeClosed());
    if (this.#isBare) return this.#own.driver.call(given);
    const request = given as DriverRequest;
    if (request.op !== 'within' && request.op !== 'end') {
      return this.#queue.call(this.#viewFor(request), request) as Promise<never>;
    }
    const { transaction } = request;
    const queue = this.#transactions.get(transaction) ?? new Queue();
    this.#transactions.set(transaction, queue);
    const inner = request.op === 'within' ? request.request : request;
    const answer = queue.call({ ...this.#viewFor(inner), transaction }, inner);
    if (request.op === 'end') void queue.drained().then(() => this.#transactions.delete(transaction));
    return answer as Promise<never>;
  }

  /** Only for a volume whose driver has `callSync`. */
  callSync<K extends Op>(request: DriverRequest<K> & { op: K }): DriverResult<K> {
    if (this.#closing) throw volumeClosed();
    if (this.#isBare) return this.#own.driver.callSync!(request);
    return this.#queue.callSync(this.#viewFor(request as DriverRequest), request as DriverRequest) as never;
  }

  /** Reports the changes in the mounts. Those of the volume go through `uncovered`. */
  watch(listener: ChangeListener, since?: number): () => void {
    return this.#watching.watch(listener, since);
  }

  /** Those of the volume's changes that no mount hides. */
  uncovered(changes: readonly Change[]): readonly Change[] {
    return translate(this.#mounts, this.#own, changes);
  }

  list(): MountInfo[] {
    return this.#mounts.added.map(({ point, kind, readOnly }) => ({ path: nameToText(point), kind, readOnly }));
  }

  mount(path: string, backend: Backend, readOnly: boolean): Promise<void> {
    return this.#change('mount', path, async (point) => {
      if (this.#mounts.added.some((mount) => mount.point === point)) {
        throw fsError('EBUSY', { detail: 'something is mounted there already' });
      }
      this.#own.dev ??= (await this.#own.driver.call(ROOT)).dev;
      const mount = await this.#open(point, backend, readOnly || Boolean(this.#options.readOnly));
      this.#mounts.added.push(mount);
      this.#watching.announce('create', mount);
    });
  }

  umount(path: string): Promise<void> {
    return this.#change('umount', path, async (point) => {
      const mount = this.#mounts.added.find((each) => each.point === point);
      if (!mount) throw fsError('EINVAL', { detail: 'nothing is mounted there' });
      const [inner] = this.#mounts.below(point);
      if (inner) throw fsError('EBUSY', { detail: `${inner.point} is mounted below it` });
      const open = this.#view.descriptors.countOn(mount);
      if (open > 0) throw fsError('EBUSY', { detail: `descriptors that are open in it: ${open}` });
      this.#mounts.added.splice(this.#mounts.added.indexOf(mount), 1);
      this.#watching.announce('remove', mount);
      await mount.driver.close();
    });
  }

  /** Finishes the requests already made, then closes every mount, also if one of them fails to. */
  close(): Promise<void> {
    return (this.#closing ??= this.#finish());
  }

  get #isBare(): boolean {
    return this.#mounts.added.length === 0 && this.#queue.isIdle && this.#transactions.size === 0;
  }

  #viewFor({ chroot }: DriverRequest): View {
    return chroot ? { ...this.#view, root: chroot.root, readOnly: chroot.readOnly } : this.#view;
  }

  async #change(syscall: string, path: string, act: (point: string) => Promise<void>): Promise<void> {
    try {
      if (this.#closing) throw volumeClosed();
      await this.#queue.alone(async () => act(await this.#findPoint(path)));
    } catch (error) {
      throw isFsError(error) ? fsError(error.code, { syscall, path: nameToText(path), detail: error.detail }) : error;
    }
  }

  async #findPoint(spelled: string): Promise<string> {
    const { path, type, obstacle } = await run(locate(this.#view, spelled, 'always'));
    if (obstacle === 'ENOTDIR' || (type !== undefined && !isDirectory(type))) throw fsError('ENOTDIR');
    if (namesOf(path).some((name) => exceedsBytes(name, MAX_NAME_BYTES))) throw fsError('ENAMETOOLONG');
    return path;
  }

  async #open(point: string, backend: Backend, readOnly: boolean): Promise<Mount> {
    const { kind, hasLinks = true, confines = false } = backend;
    // A backend that ends by itself leaves the handle open.
    const driver = await backend.open({ ...this.#options, readOnly, onClose: this.#options.onError });
    if (!(['call', 'watch', 'close'] as const).every((method) => typeof driver?.[method] === 'function')) {
      throw fsError('ENODEV', { detail: `the ${kind} backend did not give a Driver, with call, watch and close` });
    }
    try {
      const root = await driver.call(ROOT);
      if (!isDirectory(root?.mode))
        throw fsError('ENOTDIR', { detail: `the root of the ${kind} backend is no directory` });
      const inoShift = root.dev === this.#own.dev ? 0 : ((root.dev % 1_048_573) + 1) * 2 ** 32;
      return { point, kind, driver, root, readOnly, hasLinks, confines, inoShift, dev: root.dev };
    } catch (error) {
      await driver.close().catch(() => {});
      throw error;
    }
  }

  async #finish(): Promise<void> {
    await Promise.all([this.#queue, ...this.#transactions.values()].map((queue) => queue.drained()));
    const outcomes = await Promise.allSettled(this.#mounts.added.splice(0).map(({ driver }) => driver.close()));
    // The app may keep the closed handle, and these would keep the mounts' caches.
    this.#view.descriptors.clear();
    this.#watching.clear();
    for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
  }
}
