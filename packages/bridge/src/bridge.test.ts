import { getEventListeners } from 'node:events';
import { fileTooLarge, fsError } from '@cairnfs/core';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { connectDriver } from './client.ts';
import { hostDriver } from './host.ts';

afterEach(() => vi.useRealTimers());

/** A client, and a host whose driver answers with `call`. */
async function bridged(call, events = {}) {
  const { port1, port2 } = new MessageChannel();
  const host = { sent: vi.spyOn(port1, 'postMessage'), listeners: new Set(), closed: vi.fn(), port: port2 };
  const watch = (listener) => (host.listeners.add(listener), () => host.listeners.delete(listener));
  hostDriver(port2, async (settings, hostEvents) => {
    Object.assign(host, { settings, events: hostEvents });
    return { call, watch, close: async () => host.closed() };
  });
  onTestFinished(() => port1.close());
  const connection = Object.assign(port1, { terminate: () => port1.close() });
  return { host, connection, driver: await connectDriver(connection, { name: 'v' }, events) };
}

const realpath = (path) => ({ op: 'realpath', path });

test('calls made together cross in one message, in order', async () => {
  const seen = [];
  const { host, driver } = await bridged(async ({ path }) => (seen.push(path), path.toUpperCase()));
  host.sent.mockClear();
  expect(await Promise.all(['a', 'b', 'c'].map((path) => driver.call(realpath(path))))).toEqual(['A', 'B', 'C']);
  expect([host.sent.mock.calls.length, seen, host.settings]).toEqual([1, ['a', 'b', 'c'], { name: 'v' }]);
});

test('an error keeps its class, message and fields, and fails only its own call', async () => {
  const errors = { a: fsError('ENOENT', { syscall: 'rename', path: '/a', dest: '/b' }), b: fileTooLarge(2 ** 31) };
  const { driver } = await bridged(async ({ path }) => (errors[path] ? Promise.reject(errors[path]) : path));
  const [a, b, c] = await Promise.allSettled(['a', 'b', 'c'].map((path) => driver.call(realpath(path))));
  expect([a.reason, b.reason, c.value]).toStrictEqual([errors.a, errors.b, 'c']);
  expect({ ...a.reason }).toEqual({ errno: -2, code: 'ENOENT', syscall: 'rename', path: '/a', dest: '/b' });
});

test('large data is transferred both ways', async () => {
  const reply = new Uint8Array(100_000).fill(2);
  const { driver } = await bridged(async ({ data }) => (data ? data.length : reply));
  const data = new Uint8Array(100_000);
  expect(await driver.call({ op: 'write', fd: 3, data, position: null })).toBe(100_000);
  expect((await driver.call({ op: 'readFile', file: '/f', flags: 0 }))[99_999]).toBe(2);
  expect([data.length, reply.length]).toEqual([0, 0]);
});

test('changes reach a watcher until it stops', async () => {
  const { host, driver } = await bridged(async () => {});
  const listener = vi.fn();
  const stop = driver.watch(listener);
  await driver.call({ op: 'flush' });
  for (const notify of host.listeners) notify([{ kind: 'unknown' }]);
  await driver.call({ op: 'flush' });
  stop();
  await driver.call({ op: 'flush' });
  expect([listener.mock.calls, host.listeners.size]).toEqual([[[[{ kind: 'unknown' }]]], 0]);
});

test('close answers the calls before it and refuses those after', async () => {
  const { host, driver } = await bridged(async ({ path }) => path);
  const calls = [driver.call(realpath('a')), driver.close(), driver.call(realpath('b'))];
  const [before, , after] = await Promise.allSettled(calls);
  expect([before.value, after.reason.code, host.closed.mock.calls.length]).toEqual(['a', 'EBADF', 1]);
});

test('a host that ends by itself gives its reason to what is pending and to the owner', async () => {
  const onClose = vi.fn();
  const { host, driver } = await bridged(() => new Promise(() => {}), { onClose });
  const pending = driver.call(realpath('a'));
  host.events.onClose(fsError('ENODEV'));
  await expect(pending).rejects.toMatchObject({ code: 'ENODEV' });
  expect(onClose).toHaveBeenCalledExactlyOnceWith(fsError('ENODEV'));
});

test('a host that falls silent is given up, and one that is only slow is not', async () => {
  vi.stubGlobal('navigator', {});
  onTestFinished(() => vi.unstubAllGlobals());
  const onClose = vi.fn();
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  const { host, driver } = await bridged(() => new Promise(() => {}), { onClose });
  const tick = async (count) => {
    for (let n = 0; n < count; n++) {
      await vi.advanceTimersByTimeAsync(1000);
      await new Promise((resolve) => setImmediate(resolve));
    }
  };
  const pending = driver.call(realpath('a')).catch((error) => error);
  await tick(60);
  expect(onClose).not.toHaveBeenCalled();
  host.port.close();
  await tick(25);
  expect(await pending).toMatchObject({ code: 'EIO', message: expect.stringContaining('worker died') });
  expect(onClose).toHaveBeenCalledOnce();
});

test('a request that waits for a transaction does not hold up the answers to that transaction', async () => {
  const { driver } = await bridged((request) =>
    request.priority || request.transaction === 1 ? Promise.resolve(1) : new Promise(() => {}),
  );
  const winner = [driver.call({ op: 'begin', priority: true })];
  const waiting = [driver.call({ op: 'begin', priority: false }), driver.call(realpath('a'))];
  winner.push(driver.call({ op: 'end', transaction: 1, commit: true }));
  waiting.push(driver.call({ op: 'end', transaction: 2, commit: true }));
  expect(await Promise.race([Promise.all(winner), ...waiting])).toEqual([1, 1]);
});

// Comlink keeps an endpoint until its proxies are collected, so a listener that leads to the driver keeps both for ever.
test('a closed driver leaves no listener on its connection', async () => {
  const { connection, driver } = await bridged(async () => {});
  await driver.close();
  expect(['message', 'messageerror', 'error'].flatMap((type) => getEventListeners(connection, type))).toEqual([]);
});
