import { crash, openIn } from './fixtures/tabs.ts';
import { openWithWorker } from './fixtures/worker-control.ts';
import { expect, openApp, test } from './harness/index.ts';

const MIB = 1024 * 1024;
/** The reserve, and the history of commits. */
const CONSTANT = MIB + 300 * 1024;

/** The bytes of every key and value in the volume's database. */
const storedBytes = (tab) =>
  tab.evaluate(async () => {
    const result = (request) =>
      new Promise((resolve) => request.addEventListener('success', () => resolve(request.result)));
    const database = await result(indexedDB.open('cairnfs:v'));
    const records = database.transaction('records').objectStore('records');
    const all = await Promise.all([result(records.getAllKeys()), result(records.getAll())]);
    database.close();
    return all.flat().reduce((sum, item) => sum + (item.size ?? item.length), 0);
  });

const shrinksTo = (tab, live) =>
  expect.poll(() => storedBytes(tab), { timeout: 20_000 }).toBeLessThan(live * 1.1 + CONSTANT);

test('1,000 overwrites of a 1 MiB file, and a removed tree, leave only the live data', async ({ onDisk, server }) => {
  test.setTimeout(120_000);
  const tab = await openApp(onDisk, server);
  await openIn(tab);
  await tab.evaluate(async () => {
    for (let n = 0; n < 1000; n++) await fs.writeFile('/a', new Uint8Array(2 ** 20).fill(n));
  });
  await shrinksTo(tab, MIB);

  await tab.evaluate(async () => {
    for (let folder = 0; folder < 50; folder++) {
      await fs.mkdir(`/tree/${folder}`, { recursive: true });
      const write = (_, n) => fs.writeFile(`/tree/${folder}/${n}`, new Uint8Array(n === 0 ? 300_000 : 2000).fill(1));
      await Promise.all(Array.from({ length: 100 }, write));
    }
  });
  expect(await storedBytes(tab)).toBeGreaterThan(24 * MIB);
  await tab.evaluate(() => fs.rm('/tree', { recursive: true }));
  await shrinksTo(tab, MIB);
  expect(await tab.evaluate(() => volume.check())).toMatchObject({ ok: true, problems: [] });
});

test("a descriptor outlives another tab's unlink, and its file is freed when its tab dies", async ({
  onDisk,
  server,
}) => {
  const [holder, other] = [await openApp(onDisk, server), await openApp(onDisk, server)];
  await Promise.all([openIn(holder), openIn(other)]);
  await holder.evaluate(async () => {
    await fs.writeFile('/a', new Uint8Array(2 ** 22).fill(7));
    globalThis.handle = await fs.open('/a', 'r+');
  });
  // usage() first frees all that it can.
  expect(await other.evaluate(() => fs.unlink('/a').then(() => volume.usage()))).toMatchObject({ bytes: 4 * MIB });
  const seen = await holder.evaluate(async () => {
    await handle.write(Uint8Array.of(8), 0, 1, 0);
    const data = await handle.readFile();
    return [data[0], data.filter((byte) => byte === 7).length, (await handle.stat()).nlink];
  });
  expect(seen).toEqual([8, 4 * MIB - 1, 0]);
  await crash(holder);
  await expect.poll(() => other.evaluate(() => volume.usage())).toMatchObject({ files: 1, bytes: 0 });
  await shrinksTo(other, 0);
});

test('what a dead tab had staged is freed by the next to open the volume', async ({ onDisk, server }) => {
  const [writer, other] = [await openApp(onDisk, server), await openApp(onDisk, server)];
  const inWorker = await openWithWorker(writer, server);
  // The engine never hears that its first 8 MiB are stored.
  await inWorker(`{
    const { put } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.put = function (value, key) {
      if (key[0] === 'b') this.transaction.addEventListener = () => {};
      return put.call(this, value, key);
    };
  }`);
  await writer.evaluate(() => void fs.writeFile('/large', new Uint8Array(20 * 2 ** 20).fill(1)));
  await expect.poll(() => storedBytes(other)).toBeGreaterThan(8 * MIB);
  await crash(writer);
  await openIn(other);
  await shrinksTo(other, 0);
  expect(await other.evaluate(() => fs.readdir('/'))).toEqual([]);
});
