import { stopWorkers } from './fixtures/serving.ts';
import { inWorker, prepare, WAYS } from './fixtures/user-worker.ts';
import { bundle, expect, openApp, startServer, test } from './harness/index.ts';

const stored = (page, path: string) =>
  page.evaluate(async (file) => (await cairnfs.openVolume('v')).fs.promises.readFile(file, 'utf8'), path);

const firstNote = (page) => page.waitForFunction(() => globalThis.notes?.[0]).then((note) => note.jsonValue());

async function openAndWrite() {
  const { fs } = await cairnfs.openVolume('v', { sync: 'blocking' });
  fs.writeFileSync('/a', 'kept');
  return fs.readFileSync('/a', 'utf8');
}

for (const way of WAYS) {
  test.describe(`through ${way}`, () => {
    test.beforeEach(({ page, server }) => prepare(page, server, way));

    test('blocking calls share order, descriptors and errors with asynchronous ones', async ({ page, server }) => {
      const result = await inWorker(page, server, async () => {
        const volume = await cairnfs.openVolume('v', { sync: 'blocking' });
        const { fs } = volume;
        const handle = await fs.promises.open('/log', 'a');
        const settled = [];
        const inFlight = handle.write('1').then(() => settled.push(1));
        await Promise.resolve();
        const queued = fs.promises.appendFile('/log', '2').then(() => settled.push(2));
        fs.writeSync(handle.fd, '3');
        const seen = [fs.readFileSync('/log', 'utf8'), settled.length];
        await Promise.all([inFlight, queued]);
        const errors = [await fs.promises.rename('/no', '/b').catch((error) => ({ ...error }))];
        for (const act of [() => fs.renameSync('/no', '/b'), () => (volume.close(), fs.statSync('/'))]) {
          try {
            act();
          } catch (error) {
            errors.push({ ...error });
          }
        }
        return { seen, settled, errors };
      });
      const missing = { errno: -2, code: 'ENOENT', syscall: 'rename', path: '/no', dest: '/b' };
      expect(result).toMatchObject({
        seen: ['123', 0],
        settled: [1, 2],
        errors: [missing, missing, { code: 'EBADF' }],
      });
      expect(await stored(page, '/log')).toBe('123');
    });

    test('data of many windows crosses both ways', async ({ page, server }) => {
      const result = await inWorker(page, server, async () => {
        const { fs } = await cairnfs.openVolume('v', { sync: 'blocking' });
        const words = Uint32Array.from({ length: 5_000_001 }, (_, index) => index);
        fs.writeFileSync('/big', words);
        const back = new Uint32Array(fs.readFileSync('/big').buffer);
        return [words.length, back.length, back.every((word, index) => word === index)];
      });
      expect(result).toEqual([5_000_001, 5_000_001, true]);
    });

    test('a worker that never yields sees what the page writes, and the page what it wrote', async ({
      page,
      server,
    }) => {
      const finished = inWorker(page, server, async () => {
        const { fs } = await cairnfs.openVolume('v', { sync: 'blocking' });
        fs.writeFileSync('/question', 'ping');
        postMessage('asked');
        while (!fs.readdirSync('/').includes('answer'));
        return fs.readFileSync('/answer', 'utf8');
      });
      await firstNote(page);
      expect(await stored(page, '/question')).toBe('ping');
      await page.evaluate(async () => (await cairnfs.openVolume('v')).fs.promises.writeFile('/answer', 'pong'));
      expect(await finished).toBe('pong');
    });
  });
}

test('a call fails, and the volume closes, when the engine’s worker has died', async ({ context }) => {
  async function loseWorker() {
    const worker = new Worker('/cairnfs-worker.js', { type: 'module' });
    const volume = await cairnfs.openVolume('v', { sync: 'blocking', worker: () => worker });
    const closed = new Promise((resolve) => volume.addEventListener('close', ({ error }) => resolve(error.code)));
    worker.terminate();
    try {
      return volume.fs.readdirSync('/');
    } catch (error) {
      return [error.message, await closed];
    }
  }
  // Each way takes ten seconds to give up, so they wait together.
  const results = [];
  for (const way of WAYS) {
    const [page, server] = [await context.newPage(), await startServer()];
    await prepare(page, server, way).catch((error) => server.stop().then(() => Promise.reject(error)));
    results.push(
      inWorker(page, server, loseWorker)
        .catch(String)
        .finally(() => server.stop()),
    );
  }
  expect(await Promise.all(results)).toEqual(WAYS.map(() => [expect.stringContaining('worker died'), 'EIO']));
});

test('no call is lost or applied twice while the service worker is stopped again and again', async ({
  page,
  server,
}) => {
  await prepare(page, server, 'the service worker');
  const finished = inWorker(page, server, async () => {
    const { fs } = await cairnfs.openVolume('v', { sync: 'blocking' });
    let count = 0;
    while (!fs.readdirSync('/').includes('enough')) {
      fs.appendFileSync('/log', `${count++},`);
      postMessage('appended');
    }
    return count;
  });
  await firstNote(page);
  for (let stops = 0; stops < 8; stops++) {
    await stopWorkers(page);
    const before = await page.evaluate(() => notes.length);
    await Promise.race([finished, page.waitForFunction((count) => notes.length > count + 1, before)]);
  }
  await page.evaluate(async () => (await cairnfs.openVolume('v')).fs.promises.writeFile('/enough', ''));
  const count = await finished;
  expect(await stored(page, '/log')).toBe(Array.from({ length: count }, (_, index) => `${index},`).join(''));
});

test('the relay gives another page nothing, even with the secret', async ({ page, context, server }) => {
  await prepare(page, server, 'the service worker');
  const { header, own } = await inWorker(page, server, async () => {
    let last;
    const set = XMLHttpRequest.prototype.setRequestHeader;
    XMLHttpRequest.prototype.setRequestHeader = function (name, value) {
      set.call(this, name, (last = value));
    };
    globalThis.volume = await cairnfs.openVolume('v', { sync: 'blocking' });
    volume.fs.writeFileSync('/a', 'private');
    volume.fs.readFileSync('/a');
    const again = await fetch('/.cairnfs-relay', { headers: { 'Cairnfs-Relay': last } });
    return { header: last, own: await again.text() };
  });
  expect(own).toContain('private');
  const other = await openApp(context, server);
  const answers = await other.evaluate(
    (values) =>
      Promise.all(
        values.map(async (value) => {
          const response = await fetch('/.cairnfs-relay', { headers: { 'Cairnfs-Relay': value } });
          return `${response.status}${await response.text()}`;
        }),
      ),
    [header, header.replace(/^\S+/, '1-2-3-4'), 'nonsense'],
  );
  expect(answers).toEqual(['403', '504', '403']);
});

test('where blocking cannot work, opening says what to do', async ({ app, server }) => {
  await expect(app.evaluate(openAndWrite)).rejects.toThrow(/only in a worker.*sync: 'mirror'/);
  await expect(inWorker(app, server, openAndWrite)).rejects.toThrow(/await prepareBlocking\(\)/);
});

test('the app’s own service worker is never replaced, and relays once it has the line', async ({ app, server }) => {
  const install = (script: string) =>
    app.evaluate(async (scriptURL) => {
      const { installing } = await navigator.serviceWorker.register(scriptURL);
      while (installing.state !== 'activated') {
        await new Promise((resolve) => installing.addEventListener('statechange', resolve));
      }
      await cairnfs.prepareBlocking();
      return navigator.serviceWorker.controller.scriptURL;
    }, script);
  server.route('/plain.js', '');
  await expect(install('/plain.js')).rejects.toThrow(/does not relay blocking calls.*serveRoutes\(\[\]\)/);
  server.route('/sw.js', await bundle(`import { serveRoutes } from 'cairnfs/sw'; serveRoutes([]);`));
  expect(await install('/sw.js')).toBe(server.url('/sw.js'));
  expect(await inWorker(app, server, openAndWrite)).toBe('kept');
});

test('once the relay is replaced, one call has an unknown result and later ones are not made', async ({
  page,
  server,
}) => {
  await prepare(page, server, 'the service worker');
  server.route('/plain.js', 'skipWaiting();');
  const finished = inWorker(page, server, async () => {
    const { fs } = await cairnfs.openVolume('v', { sync: 'blocking' });
    const channel = new BroadcastChannel('replaced');
    postMessage('open');
    await new Promise((resolve) => channel.addEventListener('message', resolve));
    while (await fetch('/.cairnfs-relay', { headers: { 'Cairnfs-Relay': '' } }).then(({ status }) => status === 403));
    const codes = ['first', 'second'].map((text) => {
      try {
        return fs.appendFileSync('/log', text);
      } catch (error) {
        return error.code;
      }
    });
    return [...codes, await fs.promises.readFile('/log', 'utf8')];
  });
  await firstNote(page);
  await page.evaluate(async () => {
    const { serviceWorker } = navigator;
    serviceWorker.addEventListener('controllerchange', () => new BroadcastChannel('replaced').postMessage(''));
    await serviceWorker.register('/plain.js');
  });
  expect(await finished).toEqual(['EIO', 'ENOSYS', 'first']);
});
