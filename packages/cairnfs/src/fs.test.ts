import * as nodeFs from 'node:fs';
import * as nodePromises from 'node:fs/promises';
import { afterEach, expect, test } from 'vitest';
import * as promises from './fs-promises.ts';
import * as fs from './fs.ts';
import { configureDefaultVolume, defaultVolume, MemoryStore } from './index.ts';

const useFresh = (options = {}) => configureDefaultVolume('v', { store: new MemoryStore(), ...options });

afterEach(() =>
  defaultVolume().then(
    (volume) => volume.close(),
    () => {},
  ),
);

test.for([
  ['fs', fs, nodeFs],
  ['fs/promises', promises, nodePromises],
])('cairnfs/%s exports each of Node’s names, as the same kind of thing', ([, ours, theirs]) => {
  const names = Object.keys(theirs.default);
  const kinds = (module) => Object.fromEntries(names.map((name) => [name, name in module && typeof module[name]]));
  expect(kinds({ ...ours })).toEqual(kinds(theirs.default));
  for (const name of names) expect(ours[name], name).toBe(ours.default[name]);
});

test('a failure to open rejects the calls, and the volume can then be chosen again', async () => {
  configureDefaultVolume('v');
  await expect(promises.readdir('/')).rejects.toThrow(/no IndexedDB here/);
  useFresh();
  expect(await promises.readdir('/')).toEqual([]);
  expect(useFresh).toThrow(/before any fs call/);
});

test('calls made before and while it opens apply in order', async () => {
  useFresh();
  const calls = [];
  for (let n = 0; n < 200; n++) {
    calls.push(promises.appendFile('/log', `${n},`));
    await Promise.resolve();
  }
  await Promise.all(calls);
  const expected = calls.map((_, n) => `${n},`).join('');
  expect(await (await defaultVolume()).fs.promises.readFile('/log', 'utf8')).toBe(expected);
});

test('a synchronous call says what it lacks, and works once the volume is open', async () => {
  useFresh();
  expect(() => fs.statSync('/')).toThrow(/configureDefaultVolume.*sync/);
  useFresh({ sync: 'mirror' });
  const early = promises.writeFile('/a', 'early');
  expect(() => fs.statSync('/')).toThrow(/await defaultVolume/);
  expect(() => fs.existsSync('/')).toThrow(/await defaultVolume/);
  await defaultVolume();
  expect(fs.readFileSync('/a', 'utf8')).toBe('early');
  await early;
});

test.for([undefined, 'mirror'])('streams and watchers work before it is open, with sync: %s', async (sync) => {
  useFresh({ sync });
  const watcher = fs.watch('/');
  const changed = new Promise((resolve) => watcher.once('change', (_, name) => resolve(name)));
  await new Promise((resolve) => fs.createWriteStream('/a').end('streamed', resolve));
  expect(await changed).toBe('a');
  watcher.close();
  expect(await fs.createReadStream('/a', 'utf8').toArray()).toEqual(['streamed']);
});
