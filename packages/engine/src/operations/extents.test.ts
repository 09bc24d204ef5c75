import { O_CREAT, O_RDWR } from '@cairnfs/core';
import { MemoryStore } from '@cairnfs/store';
import { expect, onTestFinished, test } from 'vitest';
import { PAGE_BYTES as PAGE } from '../format/records.ts';
import { openEngine } from '../index.ts';

async function openFile() {
  const driver = await openEngine(new MemoryStore());
  onTestFinished(() => driver.close());
  const fd = await driver.call({ op: 'open', path: '/f', flags: O_RDWR | O_CREAT, mode: 0o666 });
  const write = (position, length) => driver.call({ op: 'write', fd, data: new Uint8Array(length), position });
  const from = async (position) => (await driver.call({ op: 'extents', file: fd, position })).stretches;
  return { write, from };
}

test('gives the stored pages and the tail from a position on, and none of the holes', async () => {
  const { write, from } = await openFile();
  expect(await from(0)).toEqual([]);
  await Promise.all([write(PAGE + 1, PAGE), write(2 ** 40, 1), write(2 ** 50, 5)]);
  const far = [
    [2 ** 40, 2 ** 40 + PAGE],
    [2 ** 50, 2 ** 50 + 5],
  ];
  expect(await from(0)).toEqual([[PAGE, 3 * PAGE], ...far]);
  expect(await from(2 * PAGE + 7)).toEqual([[2 * PAGE + 7, 3 * PAGE], ...far]);
  expect([await from(3 * PAGE), await from(2 ** 50 + 5)]).toEqual([far, []]);
});

test('gives a long stretch in parts, with nothing left out', async () => {
  const { write, from } = await openFile();
  await write(0, 1025 * PAGE + 3);
  expect([await from(0), await from(1024 * PAGE)]).toEqual([[[0, 1024 * PAGE]], [[1024 * PAGE, 1025 * PAGE + 3]]]);
});
