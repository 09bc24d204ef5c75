import { runInNewContext } from 'node:vm';
import { openVolume } from '@cairnfs/cairnfs';
import { expect, test } from 'vitest';
import { Buffer, Errors, FileSystem } from './index.ts';

let count = 0;
const inMemory = (name = `filer ${count++}`) => new FileSystem({ provider: new FileSystem.providers.Memory(name) });

test('calls of several requests keep their place among calls that are not awaited', async () => {
  const fs = inMemory();
  const fd = await fs.promises.open('/a', 'w+');
  const first = Buffer.alloc(2);
  const second = Buffer.alloc(2);
  for (const text of ['ab', 'cd', 'ef']) fs.write(fd, Buffer.from(text));
  fs.lseek(fd, -5, 'END');
  fs.read(fd, first);
  fs.read(fd, second);
  fs.write(fd, Buffer.from('!'));
  fs.close(fd);
  fs.rename('/a', '/b');
  const listing = fs.promises.readdir('/', { withFileTypes: true });
  const content = fs.promises.readFile('/b', 'utf8');
  fs.unlink('/b');
  expect((await listing).map(({ name, size }) => [name, size])).toEqual([['b', 6]]);
  expect([await content, `${first}${second}`]).toEqual(['abcde!', 'bcde']);
});

test('a call that fails while it holds the others back lets them go on', async () => {
  const { promises: fs } = inMemory();
  const results = await Promise.allSettled([fs.rename('/missing', '/b'), fs.open('/no/a', 'a'), fs.mkdir('/made')]);
  expect(results.map((result) => result.reason?.code)).toEqual(['ENOENT', 'ENOENT', undefined]);
});

test('thousands of commands that wait for the file system to open all run', async () => {
  const fs = inMemory();
  const { cat } = new fs.Shell().promises;
  fs.writeFile('/a', 'text');
  expect(new Set(await Promise.all(Array.from({ length: 3000 }, () => cat('/a'))))).toEqual(new Set(['text']));
});

test('calls that never come back from Filer get an answer', async () => {
  const { promises: fs } = inMemory();
  await fs.appendFile('/a', '6869', 'hex');
  await fs.appendFile('/a', '!', { flag: 'a' });
  await fs.chmod('/a', 0);
  expect([await fs.readFile('/a', 'utf8'), (await fs.stat('/a')).mode]).toEqual(['hi!', 0o100000]);
  await expect(fs.lstat('relative')).rejects.toBeInstanceOf(Errors.EINVAL);
  await expect(fs.writeFile('/a', 'x', 'no such encoding')).rejects.toBeInstanceOf(Errors.EINVAL);
  await expect(fs.setxattr('/a', 'name', undefined)).rejects.toBeInstanceOf(Errors.EINVAL);
});

test("an error that Filer has no class for keeps Node's form", async () => {
  await expect(inMemory().promises.mkdir(`/${'x'.repeat(256)}`)).rejects.toMatchObject({ code: 'ENAMETOOLONG' });
});

test("a built-in provider's files are those of the volume of its name", async () => {
  await inMemory('shared').promises.writeFile('/__proto__', 'both');
  const { fs } = await openVolume('shared', { store: 'memory' });
  expect(await fs.promises.readFile('/__proto__', 'utf8')).toBe('both');
});

test('without IndexedDB the default provider fails, and says why', async () => {
  const { promise, resolve } = Promise.withResolvers();
  const fs = new FileSystem({}, resolve);
  await expect(fs.promises.stat('/')).rejects.toThrow(/IndexedDB/);
  expect([await promise, fs.readyState]).toEqual([fs.error, 'ERROR']);
});

test('an ArrayBuffer from another realm is written as its bytes', async () => {
  const { promises: fs } = inMemory();
  await fs.writeFile('/a', runInNewContext('Uint8Array.of(104, 105).buffer'));
  expect(await fs.readFile('/a', 'utf8')).toBe('hi');
});
