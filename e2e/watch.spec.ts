import { expect, openApp, test } from './harness/index.ts';

const open = (tab) => tab.evaluate(async () => void (globalThis.fs = (await cairnfs.openVolume('v')).fs));

test("watchers fire for another tab's creates, writes, renames and deletes", async ({ app, context, server }) => {
  const other = await openApp(context, server);
  await Promise.all([open(app), open(other)]);
  await app.evaluate(async () => {
    globalThis.log = { events: [], iterated: [], sizes: [] };
    await fs.promises.mkdir('/d/sub', { recursive: true });
    fs.watch('/d', { recursive: true }, (...event) => log.events.push(event.join(' ')));
    fs.watchFile('/d/b', { interval: 1 }, ({ size }) => log.sizes.push(size));
    void (async () => {
      for await (const { filename } of fs.promises.watch('/d')) log.iterated.push(filename);
    })();
  });
  const logged = () => expect.poll(() => app.evaluate(() => log));
  await logged().toMatchObject({ sizes: [0] });
  await other.evaluate(async () => {
    await fs.promises.writeFile('/d/sub/a', '1');
    await fs.promises.appendFile('/d/sub/a', '2');
    await fs.promises.rename('/d/sub/a', '/d/b');
  });
  await logged().toMatchObject({ sizes: [0, 2] });
  await other.evaluate(() => fs.promises.unlink('/d/b'));
  await logged().toEqual({
    events: ['rename sub/a', 'change sub/a', 'change sub/a', 'rename sub/a', 'rename b', 'rename b'],
    iterated: ['b', 'b'],
    sizes: [0, 2, 0],
  });
});

test('a change made in the task that began the watch is reported', async ({ app }) => {
  await open(app);
  const event = await app.evaluate(
    () =>
      new Promise((resolve) => {
        fs.watch('/', (...given) => resolve(given));
        void fs.promises.mkdir('/at-once');
      }),
  );
  expect(event).toEqual(['rename', 'at-once']);
});
