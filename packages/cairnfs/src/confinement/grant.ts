/** What a share holds on the owner's driver: descriptors, transactions and a watcher. All of it can be taken back. */

import {
  type ChangeListener,
  type Chroot,
  type Driver,
  type DriverRequest,
  fsError,
  isFsError,
  type Stat,
} from '@cairnfs/core';
import { tooLarge } from './decode.ts';
import { dataOf, MAX_BYTES, PROTOCOL, type SharedRequest } from './protocol.ts';
import { confine, type ConfinedDriver } from './scope.ts';

/** Far below a handle's own limit, so that a guest cannot leave the owner with none. */
const MAX_DESCRIPTORS = 4096;
const MAX_TRANSACTIONS = 16;
/** What a transaction keeps of a call, beside its data, to be able to run it again. */
const CALL_BYTES = 1024;

const OPENING = new Set(['open', 'stage', 'openVersion']);

/** Bytes of content, or why the request is refused. */
export type Weight = number | Error;

interface Transaction {
  readonly files: ConfinedDriver;
  /** What the engine keeps for it until it ends. */
  bytes: number;
}

export class Grant {
  readonly #driver: Driver;
  readonly #chroot: Chroot;
  readonly #listener: ChangeListener;
  readonly #files: ConfinedDriver;
  readonly #transactions = new Map<number, Transaction>();
  readonly #guest = crypto.getRandomValues(new Uint32Array(2)).join();
  #beginning = 0;
  #opening = 0;
  #stopWatching: (() => void) | undefined;

  constructor(driver: Driver, chroot: Chroot, listener: ChangeListener) {
    this.#driver = driver;
    this.#chroot = chroot;
    this.#listener = listener;
    this.#files = confine(driver, chroot);
  }

  /** The most content that a request can bring back. For a `readFile` it has to ask. */
  weigh(request: SharedRequest): number | Promise<Weight> {
    const asked = request.op === 'within' ? request.request : request;
    if (asked.op === 'read') return asked.length;
    if (asked.op === 'openVersion') return asked.maxBytes;
    if (asked.op !== 'readFile') return 0;
    const stat: DriverRequest = { op: 'stat', file: asked.file, follow: true, chroot: asked.chroot };
    return this.answer(request.op === 'within' ? { ...request, request: stat } : stat, 0).then(
      (found) => (found as Stat).size,
      // A missing file is for the request to report, or to make. A number must not come into use unweighed.
      (error: unknown) => (isFsError(error, 'EBADF') ? error : 0),
    );
  }

  /** Hands a request, which weighs `bytes`, to the driver before it returns. */
  async answer(request: Exclude<SharedRequest, { op: 'disconnect' }>, bytes: Weight): Promise<unknown> {
    if (typeof bytes !== 'number') throw bytes;
    if (bytes > MAX_BYTES) throw tooLarge();
    if (request.op === 'connect') return this.#connect(request.protocol);
    if (request.op === 'watch') return this.#watch(request.isOn);
    if (request.op === 'flush') return this.#flush();
    if (request.op === 'begin') return this.#begin();
    if (request.op === 'within') return this.#within(request, bytes);
    if (request.op !== 'end') return this.#call(this.#files, request);
    this.#transaction(request.transaction);
    this.#transactions.delete(request.transaction);
    return this.#driver.call(request);
  }

  stopWatching(): void {
    this.#stopWatching?.();
    this.#stopWatching = undefined;
  }

  /** For when no request is pending. A transaction that is open changes nothing. */
  async release(): Promise<void> {
    const numbers = [...this.#transactions.keys()];
    const ends = numbers.map((transaction) => this.#driver.call({ op: 'end', transaction, commit: false }));
    await Promise.allSettled([...ends, this.#files.close()]);
  }

  async #connect(protocol: number): Promise<void> {
    if (protocol !== PROTOCOL) {
      throw fsError('ENOTSUP', { detail: 'the two ends of the share are versions of cairnfs that do not match' });
    }
    // What was lost before the guest came is not its own.
    await Promise.all([this.#files.call({ op: 'realpath', path: '/' }), this.#flush().catch(() => {})]);
  }

  #flush(): Promise<void> {
    return this.#driver.call({ op: 'flush', guest: this.#guest });
  }

  async #watch(isOn: boolean): Promise<void> {
    if (isOn) this.#stopWatching ??= this.#files.watch(this.#listener);
    else this.stopWatching();
    // Starting to watch is work for the driver, so the call counts as pending until that has had its turn.
    await this.#files.call({ op: 'realpath', path: '/' });
  }

  async #call(files: ConfinedDriver, request: DriverRequest): Promise<unknown> {
    if (!OPENING.has(request.op)) return files.call(request);
    if (files.descriptors.size + this.#opening >= MAX_DESCRIPTORS) throw fsError('EMFILE');
    this.#opening++;
    return files.call(request).finally(() => this.#opening--);
  }

  async #begin(): Promise<number> {
    if (this.#transactions.size + this.#beginning >= MAX_TRANSACTIONS) {
      throw fsError('EMFILE', { detail: `a share can have ${MAX_TRANSACTIONS} transactions open` });
    }
    const driver = this.#driver;
    this.#beginning++;
    const transaction = await driver.call({ op: 'begin', priority: false }).finally(() => this.#beginning--);
    const within: Driver = {
      call: (request) => driver.call({ op: 'within', transaction, request: request as DriverRequest }) as never,
      watch: () => () => {},
      close: async () => {},
    };
    this.#transactions.set(transaction, { files: confine(within, this.#chroot), bytes: 0 });
    return transaction;
  }

  #within({ transaction: number, request }: DriverRequest<'within'>, readBytes: number): Promise<unknown> {
    const transaction = this.#transaction(number);
    const bytes = CALL_BYTES + readBytes + (dataOf(request)?.length ?? 0);
    if ([...this.#transactions.values()].reduce((sum, each) => sum + each.bytes, bytes) > MAX_BYTES) {
      throw fsError('E2BIG', { detail: "a share's open transactions can read and write 256 MiB together" });
    }
    transaction.bytes += bytes;
    return this.#call(transaction.files, request);
  }

  #transaction(number: number): Transaction {
    const transaction = this.#transactions.get(number);
    if (!transaction) throw fsError('EBADF', { detail: 'the transaction has ended' });
    return transaction;
  }
}
