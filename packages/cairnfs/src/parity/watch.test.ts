import { once } from 'node:events';
import real from 'node:fs';
import { tmpdir } from 'node:os';
import { openEngine } from '@cairnfs/engine';
import { createFs } from '@cairnfs/fs';
import { MemoryStore } from '@cairnfs/store';
import { expect, onTestFinished, test, vi } from 'vitest';
import { onBothSides } from './both-sides.ts';

async function expectSame(scenario) {
  const [ours, nodes] = await onBothSides(real, tmpdir(), scenario);
  expect(nodes).toBeDefined();
  expect(ours).toEqual(nodes);
}

async function open(store = new MemoryStore()) {
  const driver = await openEngine(store, { uid: 0, gid: 0, umask: 0o022 });
  onTestFinished(() => driver.close());
  return driver;
}

const STEPS = [
  ['writeFile', '/a/n', 'x'],
  ['appendFile', '/a/f', 'y'],
  ['chmod', '/a/f', 0o600],
  ['truncate', '/a/f', 1],
  ['mkdir', '/a/s'],
  ['chmod', '/a/s', 0o700],
  ['writeFile', '/a/s/x', 'x'],
  ['chmod', '/a', 0o700],
  ['link', '/a/f', '/a/h'],
  ['appendFile', '/a/h', 'z'],
  ['rename', '/a/f', '/a/g'],
  ['unlink', '/a/h'],
  ['rename', '/a', '/b'],
  ['appendFile', '/b/g', 'z'],
  ['rename', '/b/n', '/b/g'],
  ['unlink', '/b/g'],
  ['unlink', '/b/l'],
  ['rm', '/b/s', { recursive: true }],
  ['rmdir', '/b'],
];

for (const [path, options] of [['a'], ['a/'], ['a/f'], ['a/l'], ['a', 'buffer'], ['a', { ignore: ['[gh]', /^s$/] }]]) {
  test(`watching ${path} with ${JSON.stringify(options)} gives inotify's events`, () =>
    expectSame(async (fs, root) => {
      await fs.promises.mkdir(`${root}/a`);
      await fs.promises.mkdir(`${root}/marks`);
      await fs.promises.writeFile(`${root}/a/f`, 'x');
      await fs.promises.symlink('f', `${root}/a/l`);
      const log = [];
      const watcher = fs.watch(`${root}/${path}`, options, (...event) => log.push(event));
      // Events come in order, so a step's have all come once a later mark's has.
      const marks = fs.watch(`${root}/marks`);
      for (const [at, [name, ...args]] of STEPS.entries()) {
        log.push(`${name} ${args[0]}`);
        await fs.promises[name](...args.map((value) => (String(value).startsWith('/') ? root + value : value)));
        await Promise.all([once(marks, 'change'), fs.promises.mkdir(`${root}/marks/${at}`)]);
      }
      marks.close();
      watcher.close();
      await once(watcher, 'close');
      return log;
    }));
}

for (const options of [5, 'utf9', { recursive: 1 }, { ignore: 1 }, { ignore: [''] }, { signal: 1 }]) {
  test(`watch refuses ${JSON.stringify(options)} as Node does`, () =>
    expectSame((fs, root) => fs.watch(root, options)));
}

for (const options of [
  null,
  { maxQueue: 'a' },
  { overflow: 'x' },
  { persistent: 1 },
  { signal: AbortSignal.abort() },
  {},
]) {
  test(`the iterator on a missing path with ${JSON.stringify(options)} fails as Node's`, () =>
    expectSame((fs, root) => fs.promises.watch(`${root}/missing`, options).next()));
}

test('the iterator gives events until it is aborted', () =>
  expectSame(async (fs, root) => {
    const controller = new AbortController();
    const events = fs.promises.watch(root, { signal: controller.signal });
    const [first] = await Promise.all([events.next(), fs.promises.mkdir(`${root}/d`)]);
    const last = events.next().catch((error) => [error.code, error.cause]);
    controller.abort('why');
    return [first, await last];
  }));

test('watchFile reports a file that is missing, comes, goes and returns', () =>
  expectSame(async (fs, root) => {
    const file = `${root}/f`;
    const put = (text) => fs.promises.writeFile(`${file}~`, text).then(() => fs.promises.rename(`${file}~`, file));
    const watcher = fs.watchFile(file, { interval: 1 }, () => {});
    const log = [];
    for (const change of [
      () => {},
      () => put('12'),
      () => put('1'),
      () => fs.promises.unlink(file),
      () => put('123'),
    ]) {
      const [found] = await Promise.all([once(watcher, 'change'), change()]);
      log.push(found.map((stats) => [stats.size, stats.isFile(), stats.blksize]));
    }
    fs.unwatchFile(`${root}/./f`);
    await once(watcher, 'stop');
    return log;
  }));

test('a queue that overflows ends the iterator, if asked to', async () => {
  const { promises } = createFs(await open());
  const events = promises.watch('/', { maxQueue: 2, overflow: 'error' });
  await Promise.all([events.next(), promises.mkdir('/first')]);
  for (const name of 'abcd') await promises.mkdir(name);
  await expect(events.next()).rejects.toMatchObject({ code: 'ERR_FS_WATCH_QUEUE_OVERFLOW' });
});

test('a recursive watcher names entries from its directory, also after that moves', async () => {
  const fs = createFs(await open());
  await fs.promises.mkdir('/up/a', { recursive: true });
  const log = [];
  fs.watch('/up/a', { recursive: true }, (...event) => log.push(event.join(' ')));
  void fs.promises.mkdir('/up/a/b/c', { recursive: true });
  void fs.promises.mkdir('/up/ab');
  void fs.promises.rename('/up', '/moved');
  void fs.promises.writeFile('/moved/a/b/c/f', 'x');
  await vi.waitFor(() => expect(log).toEqual(['rename b', 'rename b/c', 'rename b/c/f', 'change b/c/f']));
});

test('a file that goes with a whole tree is reported once', () =>
  expectSame(async (fs, root) => {
    await fs.promises.mkdir(`${root}/a/b`, { recursive: true });
    await fs.promises.writeFile(`${root}/a/b/f`, '');
    const log = [];
    const watcher = fs.watch(`${root}/a/b/f`, (...event) => log.push(event));
    await fs.promises.rm(`${root}/a`, { recursive: true });
    await vi.waitFor(() => expect(log.length).toBeGreaterThan(2));
    watcher.close();
    return log;
  }));

test('changes that arrive while the path is looked up are kept, and unknown ones notify', async () => {
  const driver = await open();
  const lookUp = Promise.withResolvers();
  let tell;
  const fs = createFs({
    call: (request) => lookUp.promise.then(() => driver.call(request)),
    watch: (listener) => ((tell = listener), () => {}),
  });
  const log = [];
  fs.watch('/', (...event) => log.push(event));
  tell([{ kind: 'create', path: '/early', ino: 99, type: real.constants.S_IFREG }, { kind: 'unknown' }]);
  lookUp.resolve();
  await vi.waitFor(() =>
    expect(log).toEqual([
      ['rename', 'early'],
      ['rename', null],
    ]),
  );
});

test('a missing path throws on a driver that can block, and is an error event on another', async () => {
  const driver = await open();
  const [error] = await once(createFs(driver).watch('/missing'), 'error');
  const expected = {
    ...(await real.promises
      .watch('/missing')
      .next()
      .catch((thrown) => thrown)),
  };
  expect({ ...error }).toEqual(expected);
  const refusal = await driver.call({ op: 'realpath', path: '/missing' }).catch((thrown) => thrown);
  const stop = vi.fn();
  const callSync = () => {
    throw refusal;
  };
  expect(() => createFs({ watch: () => stop, callSync }).watch('/missing')).toThrow(expect.objectContaining(expected));
  expect(stop).toHaveBeenCalledOnce();
});
