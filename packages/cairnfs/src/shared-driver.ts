import {
  type Driver,
  type DriverEvents,
  type DriverRequest,
  type DriverResult,
  fsError,
  type Op,
  volumeClosed,
} from '@cairnfs/core';

type SyncDriver = Driver & { callSync: NonNullable<Driver['callSync']> };

/** A snapshot's descriptors are the handle's too. */
const unwrapped = (request: { op: Op }): { op: Op } =>
  request.op === 'inSnapshot' ? (request as DriverRequest<'inSnapshot'>).request : request;

function descriptorsIn(request: object): number[] {
  const { fd, file, data } = request as Record<string, unknown>;
  return [fd, file, data].filter((value) => typeof value === 'number');
}

/** One handle's use of a driver, with descriptors and watchers of its own. */
function handleOn(driver: SyncDriver, hasSync: boolean, leave: () => Promise<void>): Driver {
  const descriptors = new Set<number>();
  const watchers = new Set<() => void>();
  const pending = new Set<Promise<unknown>>();
  let closing: Promise<void> | undefined;

  function admit(request: { op: Op }): void {
    if (closing) throw volumeClosed();
    const used = descriptorsIn(unwrapped(request));
    if (!used.every((fd) => descriptors.has(fd))) throw fsError('EBADF');
    // At once, since the next call may be given the same number.
    if (request.op === 'close') descriptors.delete(used[0]!);
  }

  function note<Result>(request: { op: Op }, result: Result): Result {
    const { op } = unwrapped(request);
    const fd: unknown = op === 'openVersion' ? Object(result).fd : (op === 'open' || op === 'stage') && result;
    if (typeof fd === 'number') descriptors.add(fd);
    return result;
  }

  function callSync<K extends Op>(request: DriverRequest<K> & { op: K }): DriverResult<K> {
    admit(request);
    return note(request, driver.callSync(request));
  }

  async function call<K extends Op>(request: DriverRequest<K> & { op: K }): Promise<DriverResult<K>> {
    admit(request);
    const answer = driver.call(request).then((result) => note(request, result));
    pending.add(answer);
    return answer.finally(() => pending.delete(answer));
  }

  async function finish(): Promise<void> {
    for (const stop of watchers) stop();
    await Promise.allSettled(pending);
    await Promise.allSettled([...descriptors].map((fd) => driver.call({ op: 'close', fd })));
    await leave();
  }

  return {
    call,
    callSync: hasSync ? callSync : undefined,
    watch(listener) {
      const stop = driver.watch(listener);
      watchers.add(stop);
      return () => void (watchers.delete(stop) && stop());
    },
    close: () => (closing ??= finish()),
  };
}

/** A driver that answers at once, for several handles. It closes with the last of them. */
export class SharedDriver {
  readonly #opening: Promise<SyncDriver>;
  readonly #members = new Set<DriverEvents>();
  /** Settles once an idle driver has let go of everything. */
  closed: Promise<unknown> | undefined;

  constructor(open: (events: DriverEvents) => Promise<SyncDriver>) {
    this.#opening = open({
      onClose: (reason) => this.#members.forEach((member) => member.onClose?.(reason)),
      onError: (error) => this.#members.forEach((member) => member.onError?.(error)),
    });
  }

  get isIdle(): boolean {
    return this.#members.size === 0;
  }

  async join(events: DriverEvents, hasSync: boolean): Promise<Driver> {
    this.#members.add(events);
    const driver = await this.#opening.catch((error: unknown) => {
      this.#members.delete(events);
      throw error;
    });
    return handleOn(driver, hasSync, async () => {
      this.#members.delete(events);
      if (!this.isIdle) return;
      const closing = driver.close();
      this.closed = closing.catch(() => {});
      await closing;
    });
  }
}
