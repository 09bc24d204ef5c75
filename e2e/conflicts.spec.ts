// A write's conditions are constraints that IndexedDB checks after `commit()`. These tests make writers really collide.
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { dist } from '../scripts/project.js';
import { expect, openApp, test } from './harness/index.ts';

const WRITERS = 4;
const APPENDS = 25;

/** Runs ahead of each engine: takes Web Locks away, and reports conflicts and uncaught errors. */
function observe() {
  delete Object.getPrototypeOf(navigator).locks;
  const channel = new BroadcastChannel('observed');
  const report = channel.postMessage.bind(channel);
  if (navigator.locks) report('Web Locks are still there');
  addEventListener('error', (event) => report(`uncaught: ${event.message}`));
  addEventListener('unhandledrejection', (event) => report(`unhandled: ${event.reason}`));
  const { transaction } = IDBDatabase.prototype;
  IDBDatabase.prototype.transaction = function (...args) {
    const made = transaction.apply(this, args);
    // The store's own probe, which fails on purpose, leaves out the head.
    if (made.objectStoreNames.contains('head')) made.addEventListener('abort', () => report(made.error?.name));
    return made;
  };
}

for (const [place, worker] of [
  ['workers', '/observed-worker.js'],
  ['the page', false],
]) {
  test(`engines in ${place} that collide without Web Locks lose nothing and raise no error`, async ({
    onDisk,
    server,
  }) => {
    server.route('/observed-worker.js', `(${observe})();\n${await readFile(join(dist, 'cairnfs-worker.js'), 'utf8')}`);
    const tab = await openApp(onDisk, server);
    await tab.evaluate(`(${observe})()`);
    const { lines, events } = await tab.evaluate(
      async ([options, writers, appends]) => {
        const seen = new Set();
        new BroadcastChannel('observed').addEventListener('message', ({ data }) => seen.add(data));
        const volumes = await Promise.all(Array.from({ length: writers }, () => cairnfs.openVolume('v', options)));
        const append = async (volume, id) => {
          for (const type of ['error', 'close']) volume.addEventListener(type, () => seen.add(`volume ${type}`));
          for (let n = 0; n < appends; n++) await volume.fs.promises.appendFile('/log', `${id} ${n}\n`);
        };
        await Promise.all(volumes.map(append));
        const log = await (await cairnfs.openVolume('v', options)).fs.promises.readFile('/log', 'utf8');
        return { lines: log.trimEnd().split('\n'), events: [...seen] };
      },
      [{ worker }, WRITERS, APPENDS],
    );
    expect(events).toEqual(['ConstraintError']);
    expect(lines.toSorted((a, b) => a[0] - b[0])).toEqual(
      Array.from({ length: WRITERS * APPENDS }, (_, at) => `${Math.floor(at / APPENDS)} ${at % APPENDS}`),
    );
  });
}

test('of two stores that make the same claim, the loser changes nothing', async ({ onDisk, server }) => {
  const tab = await openApp(onDisk, server);
  const { applied, head, keys } = await tab.evaluate(async () => {
    const stores = [0, 1].map(() => new cairnfs.IndexedDBStore('v'));
    const value = Uint8Array.of(1);
    const write = (store, id) =>
      store.write({
        head: undefined,
        claim: ['claim', value],
        changes: { head: `head ${id}`, clears: [], deletes: [], puts: [[`put ${id}`, value]] },
      });
    const outcomes = await Promise.all(stores.map(write));
    const stored = await stores[0].read([{ from: 'a', to: 'z' }]);
    return { applied: outcomes, head: stored.head, keys: stored.entries[0].map(([key]) => key) };
  });
  expect(applied.toSorted()).toEqual([false, true]);
  const winner = applied.indexOf(true);
  expect({ head, keys }).toEqual({ head: `head ${winner}`, keys: ['claim', `put ${winner}`] });
});
