import { clearSiteData, isLeaseHeld, openIn, workerOf } from './fixtures/tabs.ts';
import { freeze, freezeBetweenTransactions, openWithWorker } from './fixtures/worker-control.ts';
import { browserName } from './harness/browser-name.ts';
import { expect, openApp, test } from './harness/index.ts';

const DELETED = /ENODEV.*the volume was deleted/;
const NEWER = /EMEDIUMTYPE.*newer format/;

const writeFile = (tab) => tab.evaluate(() => fs.writeFile('/a', 'kept'));

async function openWithFile(tab) {
  await openIn(tab);
  await writeFile(tab);
}

/** `close` has fired with the reason, and reads and writes fail with it. */
async function expectLost(tab, reason) {
  const outcomes = await tab.evaluate(async () => [
    await closing,
    await fs.readFile('/a').catch(String),
    await fs.writeFile('/b', 'x').catch(String),
  ]);
  for (const outcome of outcomes) expect(outcome).toMatch(reason);
  await tab.evaluate(() => volume.close());
}

/** Keeps a tab writing. The global `ending` gives the error that stopped it. */
const keepWriting = (tab) =>
  tab.evaluate(() => {
    globalThis.ending = (async () => {
      for (;;) await fs.appendFile('/log', 'x');
    })().catch(String);
  });

const LOSSES = {
  'the database is deleted': (tab) => tab.evaluate(() => void indexedDB.deleteDatabase('cairnfs:v')),
  'site data is cleared': clearSiteData,
};

for (const [name, lose] of Object.entries(LOSSES)) {
  test(`when ${name}, idle and busy handles close, and nothing comes back`, async ({ onDisk, server }) => {
    const [idle, busy] = [await openApp(onDisk, server), await openApp(onDisk, server)];
    await Promise.all([openWithFile(idle), openWithFile(busy)]);
    await keepWriting(busy);
    await lose(idle);
    expect(await busy.evaluate(() => ending)).toMatch(DELETED);
    for (const tab of [idle, busy]) await expectLost(tab, DELETED);
    expect(await idle.evaluate(() => cairnfs.listVolumes())).toEqual([]);
    await openIn(idle);
    expect(await idle.evaluate(() => fs.readdir('/'))).toEqual([]);
  });
}

test('a dropped connection is reopened by the next call, and no append is lost or repeated', async ({ app }) => {
  const outcome = await app.evaluate(async () => {
    const connections = new Set<IDBDatabase>();
    const { transaction } = IDBDatabase.prototype;
    IDBDatabase.prototype.transaction = function (...given) {
      connections.add(this);
      return transaction.apply(this, given);
    };
    const { fs } = await cairnfs.openVolume('v', { worker: false });
    for (let n = 0; n < 6; n++) {
      // A browser may or may not say that it has dropped a connection.
      for (const connection of connections) {
        connection.close();
        if (n % 2) connection.dispatchEvent(new Event('close'));
      }
      await fs.promises.appendFile('/log', String(n));
    }
    return [await fs.promises.readFile('/log', 'utf8'), connections.size > 6];
  });
  expect(outcome).toEqual(['012345', true]);
});

test('a handle closes when another tab upgrades the database, and does not hold that up', async ({
  app,
  context,
  server,
}) => {
  await openWithFile(app);
  const other = await openApp(context, server);
  await other.evaluate(
    () => new Promise((resolve) => indexedDB.open('cairnfs:v', 2).addEventListener('success', () => resolve())),
  );
  await expectLost(app, NEWER);
  await expect(openIn(app)).rejects.toThrow(NEWER);
});

test('a handle closes when another tab raises the format in the head, and leaves that head', async ({
  app,
  context,
  server,
}) => {
  await openWithFile(app);
  await keepWriting(app);
  const other = await openApp(context, server);
  const raised = await other.evaluate(async () => {
    const store = (globalThis.store = new cairnfs.IndexedDBStore('v'));
    for (;;) {
      const { head } = await store.read([]);
      const next = JSON.stringify({ ...JSON.parse(head), format: 2 });
      const changes = { clears: [], deletes: ['?'], puts: [], head: next };
      if (await store.write({ head, claim: ['?', new Uint8Array()], changes })) return next;
    }
  });
  expect(await app.evaluate(() => ending)).toMatch(NEWER);
  await expectLost(app, NEWER);
  await expect(openIn(app)).rejects.toThrow(NEWER);
  expect(await other.evaluate(async () => (await store.read([])).head)).toBe(raised);
});

test('a worker that dies in mid-write closes its handle, and the volume opens again', async ({ app, server }) => {
  const inWorker = await openWithWorker(app, server);
  await writeFile(app);
  await keepWriting(app);
  await inWorker('setTimeout(() => close())');
  expect(await app.evaluate(() => ending)).toMatch(/EIO.*worker died/);
  await expectLost(app, /EIO.*worker died/);
  await openIn(app);
  expect(await app.evaluate(() => volume.check())).toMatchObject({ ok: true, problems: [] });
});

test('a worker that is silent for long at its work is not taken for dead', async ({ app, server }) => {
  const inWorker = await openWithWorker(app, server);
  await writeFile(app);
  // Its next commit keeps the thread for longer than a dead worker is waited for.
  await inWorker(`{
    const { add } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.add = function (value, key) {
      if (String.fromCharCode(...value.slice?.(0, 1000) ?? []).includes('slow')) {
        for (const end = Date.now() + 7000; Date.now() < end; );
        globalThis.wasBusy = true;
      }
      return add.call(this, value, key);
    };
  }`);
  expect(await app.evaluate(() => fs.writeFile('/a', 'slow').then(() => fs.readFile('/a', 'utf8')))).toBe('slow');
  expect(await inWorker('globalThis.wasBusy')).toBe(true);
});

test('deleteVolume does not wait for a frozen tab, which brings nothing back', async ({ app, context, server }) => {
  const frozen = await openApp(context, server);
  const inWorker = await openWithWorker(frozen, server);
  // Elsewhere a tab that freezes in a commit holds the database, which held-database.spec.ts covers.
  if (browserName !== 'chromium') await freezeBetweenTransactions(inWorker);
  await writeFile(frozen);
  await keepWriting(frozen);
  const thaw = await freeze(server, inWorker);
  await app.evaluate(() => cairnfs.deleteVolume('v'));
  thaw();
  expect(await frozen.evaluate(() => ending)).toMatch(DELETED);
  await expectLost(frozen, DELETED);
  await openIn(app);
  expect(await app.evaluate(() => fs.readdir('/'))).toEqual([]);
});

test('a tab whose timers never fire neither reads stale data nor writes over newer', async ({
  app,
  context,
  server,
}) => {
  const throttled = await openApp(context, server);
  const [, inWorker] = await Promise.all([openIn(app), openWithWorker(throttled, server)]);
  await inWorker('void (globalThis.setTimeout = () => 0)');
  for (let n = 0; n < 3; n++) {
    await throttled.evaluate(() => fs.appendFile('/log', 't'));
    expect(await isLeaseHeld(app)).toBe(true);
    await app.evaluate(() => fs.appendFile('/log', 'a'));
    expect(await throttled.evaluate(() => fs.readFile('/log', 'utf8'))).toBe('ta'.repeat(n + 1));
    await expect.poll(() => isLeaseHeld(app)).toBe(false);
  }
});

const expectNoLocks = (tab) =>
  expect.poll(() => tab.evaluate(() => navigator.locks.query())).toEqual({ held: [], pending: [] });

test('an idle volume holds no lock', async ({ app }) => {
  await openWithFile(app);
  await app.evaluate(async () => {
    volume.fs.watch('/', () => {});
    await volume.transaction((inside) => inside.appendFile('/a', '!'));
    await (await fs.open('/a')).close();
  });
  await expectNoLocks(app);
});

// The fault is in Chromium's debugger.
test(
  'a debugger that stops the worker just as a lock is granted fails no call',
  { tag: '@chromium' },
  async ({ app }) => {
    await openIn(app);
    const worker = await workerOf(app);
    worker.resumeAfterEachPause();
    // The first request for each lock waits for its grant, and queues a pause between that and its callback.
    await worker.evaluate(`{
    const { request } = LockManager.prototype;
    const asked = new Set();
    LockManager.prototype.request = function (name, ...rest) {
      const outcome = request.call(this, name, ...rest);
      if (asked.has(name)) return outcome;
      asked.add(name);
      for (const until = Date.now() + 50; Date.now() < until; );
      scheduler.postTask(() => { debugger; });
      return outcome;
    };
  }`);
    // The lease that opening took is let go.
    await expectNoLocks(app);
    const found = await app.evaluate(async () => {
      await fs.writeFile('/a', 'text');
      const handle = await fs.open('/a');
      const isHeld = (await navigator.locks.query()).held.some(({ name }) => name.includes('/open/'));
      return [await handle.readFile('utf8'), isHeld];
    });
    expect(found).toEqual(['text', true]);
  },
);
