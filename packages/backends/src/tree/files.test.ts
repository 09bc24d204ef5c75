import { expect, onTestFinished, test } from 'vitest';
import { treeBackend } from './driver.ts';

test("reads a Blob that is no instance of this realm's, as those of another frame's handles are", async () => {
  const foreign = Object.create(null, Object.getOwnPropertyDescriptors(Blob.prototype));
  const driver = await treeBackend('frame', () => ({
    root: { type: 'directory' },
    list: () => [],
    lookup: () => ({ type: 'file' }),
    inspect: (_path, file) => ({ ...file, size: 2 }),
    read: () => Object.setPrototypeOf(new Blob(['hi']), foreign),
  })).open();
  onTestFinished(() => driver.close());
  const content = new TextEncoder().encode('hi');
  expect(await driver.call({ op: 'readFile', file: '/a', flags: 0 })).toEqual(content);
  const fd = await driver.call({ op: 'open', path: '/a', flags: 0, mode: 0 });
  expect(await driver.call({ op: 'read', fd, length: 2, position: 0 })).toEqual(content);
});
