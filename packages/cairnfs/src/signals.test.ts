import nodeFs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { promisify } from 'node:util';
import { memory } from '@cairnfs/backends';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { promises as byDefault } from './fs.ts';
import { configureDefaultVolume, defaultVolume, MemoryStore, openVolume } from './index.ts';
import { KINDS, useKind } from './testing/handles.js';

const FILE = '/dir/file';
const MOMENTS = { 'the same tick': (abort) => abort(), queueMicrotask, nextTick: process.nextTick, setImmediate };
const outcomeOf = (promise) =>
  promise.then(
    () => 'resolved',
    (error) => error.code,
  );

/** Starts a call, and aborts it at the `moment`. */
function abortedAt(moment, call) {
  const controller = new AbortController();
  const outcome = outcomeOf(call(controller.signal));
  moment(() => controller.abort());
  return outcome;
}

/** Each gets an `fs`, a handle on the file, and its options. */
const WRITES = {
  writeFile: (fs, _, options) => fs.promises.writeFile(FILE, 'new', options),
  appendFile: (fs, _, options) => fs.promises.appendFile(FILE, 'new', options),
  'writeFile with a callback': (fs, _, options) => promisify(fs.writeFile)(FILE, 'new', options),
  'appendFile to a descriptor': (fs, { fd }, options) => promisify(fs.appendFile)(fd, 'new', options),
  "a handle's writeFile": (_, handle, options) => handle.writeFile('new', options),
  'an array': (fs, _, options) => fs.promises.writeFile(FILE, ['n', 'ew'], options),
  'an iterable': (fs, _, options) => fs.promises.writeFile(FILE, new Set(['n', 'ew']), options),
  'a stream': (_, handle, options) => handle.appendFile(Readable.from(['new']), options),
  'a web stream': (fs, _, options) => fs.promises.writeFile(FILE, ReadableStream.from(['new']), options),
  'readFile that truncates': (fs, _, options) => fs.promises.readFile(FILE, { ...options, flag: 'w+' }),
  'readFile that moves a position': (_, handle, options) => handle.readFile(options),
};

describe.each(KINDS)('on %s', (kind) => {
  test('a call that is aborted from the next tick or timer rejects, and has changed nothing', async () => {
    const volume = await useKind(kind);
    for (const [via, fs] of Object.entries({ handle: volume.fs, scope: volume.scope('/') })) {
      for (const [name, write] of Object.entries(WRITES)) {
        for (const [when, moment] of Object.entries({ ...MOMENTS, setTimeout })) {
          await using handle = await fs.promises.open(FILE, 'r+');
          const outcome = await abortedAt(moment, (signal) => write(fs, handle, { signal }));
          expect([outcome, await handle.readFile('utf8')], `${via}, ${name}, ${when}`).toEqual(['ABORT_ERR', 'old']);
        }
      }
    }
  });

  test('calls keep their order around those with a signal', async () => {
    const volume = await useKind(kind);
    const [fs, scoped] = [volume.fs.promises, volume.scope('/dir').promises];
    const [{ signal }, dropped] = [new AbortController(), new AbortController()];
    const calls = [
      fs.writeFile(FILE, 'a', { signal }),
      scoped.appendFile('/file', 'b'),
      fs.appendFile(FILE, 'dropped', { signal: dropped.signal }).catch(() => {}),
      scoped.appendFile('/file', 'c', { signal }),
      fs.readFile(FILE, { encoding: 'utf8', signal }),
      fs.appendFile(FILE, 'd'),
      fs.readFile(FILE, 'utf8'),
      volume.close(),
      outcomeOf(fs.stat(FILE)),
    ];
    dropped.abort();
    expect((await Promise.all(calls)).filter(Boolean)).toEqual(['abc', 'abcd', 'EBADF']);
  });
});

test.each(Object.keys(WRITES))('%s resolves if the abort comes once its request has been made', async (name) => {
  const controller = new AbortController();
  const volume = await useKind("a user's store");
  const handle = await volume.fs.promises.open(FILE, 'r+');
  const call = volume.ownDriver.call.bind(volume.ownDriver);
  vi.spyOn(volume.ownDriver, 'call').mockImplementation((request) => {
    if (request.op === 'writeFile' || request.op === 'readFile') controller.abort();
    return call(request);
  });
  expect(await outcomeOf(WRITES[name](volume.fs, handle, { signal: controller.signal }))).toBe('resolved');
  expect(controller.signal.aborted).toBe(true);
});

test("an abort from the next tick gives Node's outcome", async () => {
  const folder = nodeFs.mkdtempSync(join(tmpdir(), 'cairnfs-'));
  onTestFinished(() => nodeFs.rmSync(folder, { recursive: true }));
  async function outcomes(fs, file) {
    const calls = {
      readFile: (signal) => fs.promises.readFile(file, { signal }),
      'readFile with a callback': (signal) => promisify(fs.readFile)(file, { signal }),
      'readFile of a missing file': (signal) => fs.promises.readFile(`${file}-missing`, { signal }),
      stat: (signal) => promisify(fs.stat)(file, { signal }),
      writeFile: (signal) => fs.promises.writeFile(file, 'new', { signal }),
      'appendFile with a callback': (signal) => promisify(fs.appendFile)(file, 'new', { signal }),
    };
    const found = {};
    for (const [name, call] of Object.entries(calls)) {
      // Whether Node's threads are done before an immediate runs is a race.
      for (const when of ['the same tick', 'queueMicrotask', 'nextTick']) {
        await fs.promises.writeFile(file, 'old');
        found[`${name}, ${when}`] = await abortedAt(MOMENTS[when], call);
      }
    }
    return found;
  }
  expect(await outcomes((await useKind('memory')).fs, FILE)).toEqual(await outcomes(nodeFs, join(folder, 'file')));
});

test("the error is Node's, with the reason as its cause", async () => {
  const { fs } = await useKind('memory');
  const controller = new AbortController();
  const writing = fs.promises.writeFile(FILE, 'new', { signal: controller.signal });
  controller.abort('enough');
  await expect(writing).rejects.toMatchObject({ name: 'AbortError', code: 'ABORT_ERR', cause: 'enough' });
});

test('a write that is aborted in a transaction is left out of it', async () => {
  const volume = await useKind('memory');
  const outcome = await volume.transaction((fs) =>
    abortedAt(setImmediate, (signal) => fs.writeFile(FILE, 'new', { signal })),
  );
  expect([outcome, await volume.fs.promises.readFile(FILE, 'utf8')]).toEqual(['ABORT_ERR', 'old']);
});

test('a write that is aborted while the default volume opens is not made', async () => {
  configureDefaultVolume('default', { store: new MemoryStore() });
  const outcome = await abortedAt(setImmediate, (signal) => byDefault.writeFile('/a', 'new', { signal }));
  await using volume = await defaultVolume();
  expect([outcome, await volume.fs.promises.readdir('/')]).toEqual(['ABORT_ERR', []]);
});

test('a check that is aborted from the next tick rejects', async () => {
  const volume = await useKind('memory');
  expect(await abortedAt(setImmediate, (signal) => volume.check({ signal }))).toBe(DOMException.ABORT_ERR);
});

test('synchronous calls, mounts and snapshots come after an earlier call with a signal', async () => {
  await using volume = await openVolume('v', { store: new MemoryStore(), sync: 'mirror' });
  const { fs } = volume;
  const write = (path) => fs.promises.writeFile(path, 'new', { signal: new AbortController().signal });
  const first = write('/a');
  expect(fs.readFileSync('/a', 'utf8')).toBe('new');
  await Promise.all([first, fs.promises.mkdir('/m'), write('/m/under'), volume.mount('/m', memory())]);
  await Promise.all([write('/m/mounted'), volume.umount('/m')]);
  await Promise.all([write('/m/kept'), volume.snapshot('s')]);
  await using snapshot = await volume.openSnapshot('s');
  expect(await snapshot.fs.promises.readdir('/m')).toEqual(['kept', 'under']);
});

test('a call with a signal is answered while timers are fake', async () => {
  const { fs } = await useKind('memory');
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const { signal } = new AbortController();
  await fs.promises.writeFile(FILE, 'new', { signal });
  vi.advanceTimersByTime(1000);
  expect(await fs.promises.readFile(FILE, { encoding: 'utf8', signal })).toBe('new');
});
