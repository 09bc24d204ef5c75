import { expect, openApp, test } from './harness/index.ts';

test('calls on a folder and on localStorage end while another tab sits on their locks', async ({
  app,
  context,
  server,
}) => {
  await app.evaluate(async () => {
    const { opfs, webStorage } = await import('/dist/backends.js');
    const mounts = { '/storage': webStorage(localStorage) };
    if ('createWritable' in (globalThis.FileSystemFileHandle?.prototype ?? {})) mounts['/opfs'] = opfs();
    // A handle for each, since one handle would make its changes in turn.
    const handles = await Promise.all(
      Object.entries(mounts).map(async ([path, backend]) => {
        const { fs } = await cairnfs.openVolume('v', { mounts: { [path]: backend } });
        return [fs.promises, `${path}/log`];
      }),
    );
    globalThis.append = async (text) => {
      const results = handles.map(([fs, path]) => fs.appendFile(path, text).then(() => fs.readFile(path, 'utf8')));
      return [...new Set(await Promise.all(results.map((result) => result.catch(({ code }) => code))))];
    };
  });
  expect(await app.evaluate(() => append('a'))).toEqual(['a']);

  const other = await openApp(context, server);
  await other.evaluate(async () => {
    const released = new Promise((resolve) => (globalThis.release = resolve));
    for (const name of ['cairnfs-directories', 'cairnfs:fs:'])
      await new Promise((held) => void navigator.locks.request(name, () => (held(name), released)));
  });
  expect(await app.evaluate(() => append('b'))).toEqual(['EBUSY']);

  await other.evaluate(async () => {
    release();
    for (const name of ['cairnfs-directories', 'cairnfs:fs:']) await navigator.locks.request(name, () => {});
  });
  expect(await app.evaluate(() => append('c'))).toEqual(['ac']);
});
