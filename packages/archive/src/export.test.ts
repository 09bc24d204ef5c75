import { expect, test } from 'vitest';
import { exportArchive, importArchive } from './index.ts';
import { exported, newVolume } from './testing/kit.js';

const LARGE = 9 * 2 ** 20;

async function withLargeFile() {
  const { volume, fs } = await newVolume();
  await fs.mkdir('/p');
  await Promise.all([fs.writeFile('/p/large', ''), fs.truncate('/p/large', LARGE), fs.writeFile('/p/small', 'abc')]);
  const opened = await fs.open('/p/small');
  const { fd } = opened;
  await opened.close();
  /** A descriptor's number is given again only once it is closed. */
  const isClosed = () =>
    new Promise((resolve) =>
      volume.fs.fstat(fd + 1, (error) => volume.fs.fstat(fd, (other) => resolve(Boolean(error && other)))),
    );
  return { volume, fs, isClosed };
}

test('an export reads no further than its reader, and reports its progress', async () => {
  const { volume } = await withLargeFile();
  const reports = [];
  const reader = exportArchive(volume, '/p', { format: 'tar', onProgress: (step) => reports.push(step) }).getReader();
  await reader.read();
  await volume.flush();
  expect(reports).toEqual([{ done: 0, total: LARGE + 3 }]);
  while (!(await reader.read()).done);
  expect(reports.at(-1)).toEqual({ done: LARGE + 3, total: LARGE + 3 });
});

test.each(['cancel', 'abort'])('to %s an export closes the file that it is in', async (how) => {
  const { volume, isClosed } = await withLargeFile();
  const stopper = new AbortController();
  const reader = exportArchive(volume, '/p', { format: 'tar', signal: stopper.signal }).getReader();
  await reader.read();
  expect(await isClosed()).toBe(false);
  if (how === 'cancel') await reader.cancel();
  else stopper.abort('enough');
  expect(await reader.read().catch(String)).toEqual(how === 'cancel' ? { done: true } : 'enough');
  await expect.poll(isClosed).toBe(true);
});

test('a file that changes while it is read fails the export, but not that of a snapshot', async () => {
  const { volume, fs } = await withLargeFile();
  await volume.snapshot('now');
  const readers = [volume, await volume.openSnapshot('now')].map((from) =>
    exportArchive(from, '/p', { format: 'tar' }).getReader(),
  );
  for (const reader of readers) await reader.read();
  await fs.appendFile('/p/large', 'more');
  const finish = async (reader) => {
    while (!(await reader.read()).done);
  };
  await expect(finish(readers[0])).rejects.toMatchObject({ code: 'ESTALE', path: '/p/large' });
  await finish(readers[1]);
});

test('a hard link whose first name is filtered out has the content', async () => {
  const { volume, fs } = await newVolume();
  await Promise.all([fs.writeFile('/a', 'shared'), fs.link('/a', '/b')]);
  await importArchive(volume, await exported(volume, '/', { format: 'tar', filter: (path) => path !== 'a' }), '/to');
  expect([await fs.readdir('/to'), await fs.readFile('/to/b', 'utf8')]).toEqual([['b'], 'shared']);
});

test('a bad argument throws, and a missing directory fails the stream', async () => {
  const { volume } = await newVolume();
  expect(() => exportArchive(volume, '/', { format: 'rar' })).toThrow(/'zip', 'tar' or 'tar.gz'/);
  await expect(exported(volume, '/none')).rejects.toMatchObject({ code: 'ENOENT', path: '/none' });
});
