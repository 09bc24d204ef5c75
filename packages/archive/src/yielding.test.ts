import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { deflateChunks } from './deflate.ts';
import { importArchive, importFiles } from './index.ts';
import { gunzipChunks } from './inflate.ts';
import { craft, exported, newVolume } from './testing/kit.js';

/** It takes many times longer to deflate or inflate than the event loop may be held up. */
const ZEROS = new Uint8Array(32 * 1024 * 1024);

/** Options that abort from a timer, which is set when the work first reports progress. `seen` is the last report. */
function abortedByTimer() {
  const controller = new AbortController();
  const seen = {};
  const onProgress = (progress) => {
    if (!('done' in seen)) setTimeout(() => controller.abort(new Error('stopped')));
    Object.assign(seen, progress);
  };
  return { options: { signal: controller.signal, onProgress }, seen };
}

test.each([
  ['deflated', (chunks) => deflateChunks(chunks, 'gzip'), () => ZEROS],
  ['inflated', gunzipChunks, () => gzipSync(ZEROS)],
])('a timer fires while one large chunk is %s', async (_, transform, input) => {
  const chunk = input();
  let hasFired = false;
  setTimeout(() => (hasFired = true));
  for await (const output of transform([chunk])) if (hasFired || output.length === 0) break;
  expect(hasFired).toBe(true);
});

test.each([
  ['zip', 1],
  ['zip', 32],
  ['tar.gz', 1],
  ['tar.gz', 32],
])('a timer can cancel the %s export of compressible data in %i file(s)', async (format, count) => {
  const { volume, fs } = await newVolume();
  for (let index = 0; index < count; index++) await fs.writeFile(`/${index}`, ZEROS.subarray(0, ZEROS.length / count));
  const { options, seen } = abortedByTimer();
  await expect(exported(volume, '/', { ...options, format })).rejects.toThrow('stopped');
  expect(seen.done).toBeLessThan(seen.total);
});

test.each([
  ['zip', async (volume, options) => importArchive(volume, await craft('zip', 'a: text'), '/in', options)],
  ['tar', async (volume, options) => importArchive(volume, await craft('tar', 'a: text'), '/in', options)],
  ['files', (volume, options) => importFiles(volume, [new File([], 'empty')], '/in', options)],
])('a timer is in time to cancel the smallest import of %s', async (_, start) => {
  const { volume, fs } = await newVolume();
  await expect(start(volume, abortedByTimer().options)).rejects.toThrow('stopped');
  expect(await fs.readdir('/')).toEqual([]);
});

test('a timer is in time to cancel the smallest export', async () => {
  const { volume } = await newVolume();
  const controller = new AbortController();
  const exporting = exported(volume, '/', { signal: controller.signal });
  setTimeout(() => controller.abort(new Error('stopped')));
  await expect(exporting).rejects.toThrow('stopped');
});
