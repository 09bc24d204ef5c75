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
  await expect(page).toHaveURL(server.url('/site/'));
  await expect(page.getByRole('heading')).toHaveText('Café ☕');
  await expect(page.getByRole('heading')).toHaveCSS('color', 'rgb(12, 34, 56)');
  await expect(page.getByRole('img')).toHaveJSProperty('naturalWidth', PICTURE_SIDE);
  await expect(page.locator('output')).toHaveText('19 + 23 = 42');
  await page.getByRole('button').click();
  await expect(page.locator('output')).toHaveText('From a lazy chunk');

  for (const [path, bytes] of files) {
    const digest = await page.evaluate(
      async (url) => [...new Uint8Array(await crypto.subtle.digest('SHA-256', await (await fetch(url)).arrayBuffer()))],
      `/site${path}`,
    );
    expect(digest, path).toEqual([...new Uint8Array(await crypto.subtle.digest('SHA-256', bytes))]);
  }
  // The server really is gone, and never had the site.
  await expect(page.goto(server.url('/'))).rejects.toThrow(/net::ERR_/);
  expect(server.requests.filter((path) => path.startsWith('/site'))).toEqual([]);
});
