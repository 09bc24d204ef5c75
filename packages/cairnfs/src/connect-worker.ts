/**
 * Which worker a handle gets. The small one lacks the cipher, writing behind and `check`. The first two are known when
 * opening, and any engine can check a volume, so a check gets a whole worker for as long as it runs.
 */

import { connectDriver, SCRIPT_MISSING } from '@cairnfs/bridge';
import { type Driver, type DriverEvents, type DriverRequest, isFsError } from '@cairnfs/core';
import { needsWholeEngine, type VolumeOptions } from './options.ts';
import { startSmallWorker, startWorker } from './start-worker.ts';

function withChecks(driver: Driver, connectChecker: () => Promise<Driver>): Driver {
  const checkers = new Map<number, Promise<Driver>>();

  async function dismiss(job: number): Promise<void> {
    const checker = checkers.get(job);
    checkers.delete(job);
    await checker?.then((each) => each.close()).catch(() => {});
  }

  async function check(request: DriverRequest<'check'>): Promise<unknown> {
    const { job } = request;
    if (request.cancel) return dismiss(job);
    // The check sees the calls before it, and ends with the handle.
    const flushed = driver.call({ op: 'flush' });
    if (!checkers.has(job)) checkers.set(job, flushed.then(connectChecker));
    const [checker] = await Promise.all([checkers.get(job)!, flushed]);
    const step = await checker.call(request);
    if (step.report) await dismiss(job);
    return step;
  }

  return {
    call: (request) => (request.op === 'check' ? (check(request as never) as Promise<never>) : driver.call(request)),
    callSync: driver.callSync,
    watch: (listener, since) => driver.watch(listener, since),
    close: () => driver.close().finally(() => Promise.all([...checkers.keys()].map(dismiss))),
  };
}

/** A driver on a volume in IndexedDB, whose engine is in a worker. */
export async function connectWorker(name: string, given: VolumeOptions, events: DriverEvents): Promise<Driver> {
  const { worker = true, ...options } = given;
  const connect = (started: Worker): Promise<Driver> =>
    connectDriver(started, { name, options }, events, options.sync === 'blocking');
  if (worker !== true || needsWholeEngine(options)) return connect(startWorker(worker));
  try {
    return withChecks(await connect(startSmallWorker()), () =>
      connectDriver(startWorker(), { name, options, mustExist: true }, {}, false),
    );
  } catch (error) {
    // An app whose files are copied by hand may have only the whole worker.
    if (isFsError(error) && error.detail?.includes(SCRIPT_MISSING)) return connect(startWorker());
    throw error;
  }
}
