import { atOnce, bytes, inTurn, range, verifyBytes } from '../data.js';

const FILES = range(200);

/** The page's service worker answers /volume/ with cairnfs and /cache/ from the Cache API. */
async function fetches({ open, note }) {
  const { fs } = await open();
  const cache = await caches.open('files');
  await atOnce(FILES, (n) => fs.writeFile(`/${n}.bin`, bytes(4096, n)));
  await atOnce(FILES, (n) => cache.put(`/cache/${n}.bin`, new Response(bytes(4096, n))));
  await navigator.serviceWorker.register('/service-worker.js');
  if (!navigator.serviceWorker.controller) {
    await new Promise((resolve) => navigator.serviceWorker.addEventListener('controllerchange', resolve));
  }
  const get = async (url) => (await fetch(url)).bytes();
  const totals = { volume: 0, cache: 0 };
  await inTurn(FILES, async (n) => {
    for (const source of n % 2 ? ['volume', 'cache'] : ['cache', 'volume']) {
      const start = performance.now();
      const data = await get(`/${source}/${n}.bin`);
      totals[source] += performance.now() - start;
      verifyBytes(data, bytes(4096, n), source);
    }
  });
  note('200 fetches from a volume', totals.volume);
  note('200 fetches from the Cache API', totals.cache);
  await inTurn(range(50), async (n) => {
    await fs.writeFile('/0.bin', bytes(4096, 1000 + n));
    verifyBytes(await get('/volume/0.bin'), bytes(4096, 1000 + n), 'a write is visible to the next request');
  });
}

export const phases = [fetches];
