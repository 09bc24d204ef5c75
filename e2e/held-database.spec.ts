/** Another tab has a transaction open on the volume's database, as one does that Safari has suspended. */

import { openIn } from './fixtures/tabs.ts';
import { expect, openApp, test } from './harness/index.ts';

/** Keeps a transaction open until the global `release` is called. */
const hold = (tab) =>
  tab.evaluate(async () => {
    const opening = indexedDB.open('cairnfs:v');
    await new Promise((resolve) => opening.addEventListener('success', resolve));
    const transaction = opening.result.transaction(['records', 'head'], 'readwrite');
    const ended = new Promise((resolve) => transaction.addEventListener('complete', () => resolve()));
    let isHeld = true;
    globalThis.release = () => ((isHeld = false), ended);
    await new Promise((resolve) => {
      const ask = () =>
        transaction
          .objectStore('head')
          .count()
          .addEventListener('success', () => (resolve(), isHeld && ask()));
      ask();
    });
  });

for (const options of [{}, { worker: false }]) {
  const where = options.worker === false ? 'in the page' : 'in a worker';
  test(`calls ${where} end in EBUSY while the database is held, and work afterwards`, async ({ onDisk, server }) => {
    const [tab, holder] = [await openApp(onDisk, server), await openApp(onDisk, server)];
    await openIn(tab, { ...options, transactionTimeout: 1000 });
    await tab.evaluate(() => fs.writeFile('/log', 'start;'));
    await hold(holder);
    const [append, reads] = await tab.evaluate(async () => [
      await fs.appendFile('/log', 'X').catch(String),
      await Promise.all(Array.from({ length: 200 }, (_, n) => fs.stat(`/${n}`).catch(({ code }) => code))),
    ]);
    expect(append).toMatch(/EBUSY.*a frozen tab may be holding/);
    expect(new Set(reads)).toEqual(new Set(['EBUSY']));

    await holder.evaluate(() => release());
    const text = await tab.evaluate(() => fs.appendFile('/log', 'Y').then(() => fs.readFile('/log', 'utf8')));
    expect(text).toMatch(/may or may not/.test(append) ? /^start;X?Y$/ : /^start;Y$/);
    expect(await tab.evaluate(async () => (await volume.check()).problems)).toEqual([]);
  });
}

test('opening, flushing and closing end while the database is held', async ({ onDisk, server }) => {
  const [tab, holder] = [await openApp(onDisk, server), await openApp(onDisk, server)];
  await openIn(tab, { sync: 'mirror', transactionTimeout: 1000 });
  await hold(holder);
  const outcomes = await tab.evaluate(async () => {
    volume.fs.writeFileSync('/a', 'x');
    const opening = cairnfs.openVolume('v', { transactionTimeout: 1000 });
    return Promise.all([opening.catch(String), volume.flush().catch(String), volume.close().catch(String)]);
  });
  for (const outcome of outcomes) expect(outcome).toMatch(/EBUSY/);
  await holder.evaluate(() => release());
});
