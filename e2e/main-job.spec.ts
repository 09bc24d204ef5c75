import { extname } from 'node:path';
import { buildSite, PICTURE_SIDE } from './fixtures/build-site.ts';
import { expect, openApp, test } from './harness/index.ts';

test('a Vite-built site written through fs runs after a restart, with the web server gone', async ({
  server,
  profile,
  scratch,
}) => {
  const files = await buildSite(scratch, '/site/');
  expect([...files.keys()].map(extname).sort()).toEqual(['.css', '.html', '.js', '.js', '.png', '.wasm']);

  const app = await openApp(profile, server);
  await app.evaluate(
    async (encoded) => {
      const volume = await cairnfs.openVolume('site');
      for (const [path, base64] of encoded) {
        await volume.fs.promises.mkdir(cairnfs.path.dirname(`/www${path}`), { recursive: true });
        await volume.fs.promises.writeFile(`/www${path}`, base64, 'base64');
      }
      await cairnfs.serve(volume, { prefix: '/site/', root: '/www' });
    },
    [...files].map(([path, bytes]) => [path, bytes.toString('base64')]),
  );

  await profile.restart();
  await server.stop();

  const page = await profile.newPage();
  await page.goto(server.url('/site'));
  const shown = () =>
    page.evaluate(() => ({
      url: location.href,
      heading: document.querySelector('h1').textContent,
      color: getComputedStyle(document.querySelector('h1')).color,
      side: document.querySelector('img').naturalWidth,
      output: document.querySelector('output').textContent,
    }));
  await expect.poll(shown).toEqual({
    url: server.url('/site/'),
    heading: 'Café ☕',
    color: 'rgb(12, 34, 56)',
    side: PICTURE_SIDE,
    output: '19 + 23 = 42',
  });
  await page.evaluate(() => document.querySelector('button').click());
  await expect.poll(shown).toMatchObject({ output: 'From a lazy chunk' });

  for (const [path, bytes] of files) {
    const digest = await page.evaluate(
      async (url) => [...new Uint8Array(await crypto.subtle.digest('SHA-256', await (await fetch(url)).arrayBuffer()))],
      `/site${path}`,
    );
    expect(digest, path).toEqual([...new Uint8Array(await crypto.subtle.digest('SHA-256', bytes))]);
  }
  // The server really is gone, and never had the site.
  expect(
    await page.evaluate(() =>
      fetch('/').then(
        ({ status }) => status,
        (error) => error.name,
      ),
    ),
  ).toBe('TypeError');
  expect(server.requests.filter((path) => path.startsWith('/site'))).toEqual([]);
});
