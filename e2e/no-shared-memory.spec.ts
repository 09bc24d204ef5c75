import { inWorker, ISOLATION } from './fixtures/user-worker.ts';
import { expect, openApp, test } from './harness/index.ts';

test('an isolated page with no SharedArrayBuffer blocks through the service worker', async ({ context, server }) => {
  Object.assign(server.headers, ISOLATION);
  const page = await openApp(context, server);
  await page.evaluate(() => {
    delete globalThis.SharedArrayBuffer;
    return cairnfs.prepareBlocking();
  });
  const result = await inWorker(page, server, async () => {
    delete globalThis.SharedArrayBuffer;
    const { fs } = await cairnfs.openVolume('v', { sync: 'blocking' });
    fs.writeFileSync('/a', 'kept');
    return [crossOriginIsolated, fs.readFileSync('/a', 'utf8')];
  });
  expect(result).toEqual([true, 'kept']);
});
