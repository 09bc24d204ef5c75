import { type Change, type Driver, type DriverEvents, volumeClosed } from '@cairnfs/core';
import { type Endpoint, expose, transfer, wrap } from 'comlink';
import { answerBlocking } from './blocking/outbox.ts';
import { Beacon } from './liveness.ts';
import { type Client, type Host, toFailure, toReply, transferables } from './protocol.ts';

/**
 * Answers a `connectDriver` at the other end of `port`, with the driver that `open` makes from the client's
 * settings. Call it in a worker's first task, or the first message is lost.
 */
export function hostDriver(port: Endpoint, open: (settings: unknown, events: DriverEvents) => Promise<Driver>): void {
  const client = wrap<Client>(port);
  let opened: { driver: Driver; beacon: Beacon } | undefined;
  /** What stops each watcher. */
  const watchers = new Map<number, () => void>();
  /** The watchers that have just heard of each commit, which then crosses the port once for all of them. */
  const heard = new Map<readonly Change[], number[]>();

  function tell(changes: readonly Change[], watcher: number): void {
    if (heard.get(changes)?.push(watcher)) return;
    heard.set(changes, [watcher]);
    queueMicrotask(() => {
      void client.changed(changes, heard.get(changes)!);
      heard.delete(changes);
    });
  }

  const events: DriverEvents = {
    onClose: (reason) => void client.closed(toFailure(reason)),
    onError: (error) => void client.failed(toFailure(error)),
  };

  const host: Host = {
    open(settings, name, way) {
      const beacon = new Beacon(name);
      const start = async (): Promise<void> => {
        const driver = await open(settings, events);
        opened = { driver, beacon };
        if (way) answerBlocking(port, way, (request) => toReply(driver.call(request)));
      };
      return toReply(beacon.during(start));
    },
    async run(requests) {
      if (!opened) return requests.map(() => ({ failure: toFailure(volumeClosed()) }));
      const { driver, beacon } = opened;
      const replies = await beacon.during(() => Promise.all(requests.map((request) => toReply(driver.call(request)))));
      return transfer(replies, transferables(replies.map((reply) => ('value' in reply ? reply.value : undefined))));
    },
    watch(since, watcher) {
      watchers.get(watcher)?.();
      watchers.delete(watcher);
      if (since === undefined || !opened) return;
      watchers.set(
        watcher,
        opened.driver.watch((changes) => tell(changes, watcher), since),
      );
    },
    ping() {},
    close: () => toReply(Promise.resolve(opened?.beacon.during(() => opened!.driver.close()))),
  };
  expose(host, port);
}
