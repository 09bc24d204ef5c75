import { bundle, expect, openApp, test } from './harness/index.ts';

/** Opens the volume `v` in a tab, as the globals `volume` and `fs`. */
function open(tab, options = {}) {
  return tab.evaluate(async (given) => {
    globalThis.volume = await cairnfs.openVolume('v', given);
    globalThis.fs = volume.fs.promises;
  }, options);
}

const failureOf = (tab, options) => open(tab, options).then(() => 'opened', String);

test('200 files created at once are all there after a reload', async ({ app }) => {
  await open(app);
  await app.evaluate(() => Promise.all(Array.from({ length: 200 }, (_, n) => fs.writeFile(`/f${n}`, `content ${n}`))));
  await app.reload();
  await open(app);
  const found = await app.evaluate(async () =>
    Promise.all((await fs.readdir('/')).map(async (name) => [name, await fs.readFile(name, 'utf8')])),
  );
  expect(Object.fromEntries(found)).toEqual(
    Object.fromEntries(Array.from({ length: 200 }, (_, n) => [`f${n}`, `content ${n}`])),
  );
});

test('four mkdir -p calls that share parents all succeed at once', async ({ app }) => {
  await open(app);
  const tree = await app.evaluate(async () => {
    await Promise.all(['a/b/c', 'a/b/d', 'a/b', 'a/e'].map((path) => fs.mkdir(path, { recursive: true })));
    return fs.readdir('/', { recursive: true });
  });
  expect(tree.toSorted()).toEqual(['a', 'a/b', 'a/b/c', 'a/b/d', 'a/e']);
});

test('a directory can be neither overwritten nor moved into itself', async ({ app }) => {
  await open(app);
  const results = await app.evaluate(async () => {
    await fs.mkdir('/dir/sub', { recursive: true });
    await fs.writeFile('/dir/child', 'kept');
    const fields = (error) => ({ ...error, message: error.message, isError: error instanceof Error });
    const errors = [await fs.writeFile('/dir', 'x').catch(fields), await fs.rename('/dir', '/dir/sub/x').catch(fields)];
    return [...errors, await fs.readFile('/dir/child', 'utf8')];
  });
  expect(results).toEqual([
    {
      isError: true,
      code: 'EISDIR',
      errno: -21,
      syscall: 'open',
      path: '/dir',
      message: "EISDIR: illegal operation on a directory, open '/dir'",
    },
    {
      isError: true,
      code: 'EINVAL',
      errno: -22,
      syscall: 'rename',
      path: '/dir',
      dest: '/dir/sub/x',
      message: "EINVAL: invalid argument, rename '/dir' -> '/dir/sub/x'",
    },
    'kept',
  ]);
});

test('of two writes made without waiting, the second is stored', async ({ app }) => {
  await open(app);
  await app.evaluate(async () => {
    await Promise.all([fs.writeFile('/small', 'first'), fs.writeFile('/small', 'second')]);
    await Promise.all([fs.writeFile('/large', new Uint8Array(20_000_000)), fs.writeFile('/large', 'second')]);
  });
  await app.reload();
  await open(app);
  const texts = await app.evaluate(() => Promise.all(['/small', '/large'].map((path) => fs.readFile(path, 'utf8'))));
  expect(texts).toEqual(['second', 'second']);
});

test('any name and a large file outlive the browser', async ({ server, profile }) => {
  const names = [
    '__proto__',
    'constructor',
    ' a b ',
    'e\u0301',
    '\u00e9',
    '\u{1f600}',
    'A',
    'a',
    '\\',
    'x'.repeat(255),
  ];
  let tab = await openApp(profile, server);
  await open(tab, { durability: 'strict' });
  const written = await tab.evaluate(async (given) => {
    await fs.mkdir('/names');
    for (const name of given) await fs.writeFile(`/names/${name}`, name);
    const data = new Uint8Array(40_000_000);
    for (let at = 0; at < data.length; at += 65_536) crypto.getRandomValues(data.subarray(at, at + 65_536));
    await fs.writeFile('/large', data);
    return [...new Uint8Array(await crypto.subtle.digest('SHA-256', data))];
  }, names);
  await profile.restart();
  tab = await openApp(profile, server);
  await open(tab);
  const found = await tab.evaluate(async () => ({
    names: await Promise.all((await fs.readdir('/names')).map((name) => fs.readFile(`/names/${name}`, 'utf8'))),
    hash: [...new Uint8Array(await crypto.subtle.digest('SHA-256', await fs.readFile('/large')))],
  }));
  expect(found).toEqual({ names: names.toSorted(), hash: written });
});

test('two tabs that write at once lose nothing', async ({ server, profile }) => {
  const tabs = [await openApp(profile, server), await openApp(profile, server)];
  await Promise.all(tabs.map((tab) => open(tab)));
  const write = async (id) => {
    for (let n = 0; n < 150; n++)
      await Promise.all([fs.appendFile('/log', `${id} ${n}\n`), fs.writeFile(`/${id}-${n}`, id)]);
  };
  await Promise.all([tabs[0].evaluate(write, 'a'), tabs[1].evaluate(write, 'b')]);
  for (const tab of tabs) {
    const [log, names] = await tab.evaluate(async () => [await fs.readFile('/log', 'utf8'), await fs.readdir('/')]);
    expect(names).toHaveLength(301);
    for (const id of 'ab') {
      const lines = log.split('\n').filter((line) => line.startsWith(id));
      expect(lines).toEqual(Array.from({ length: 150 }, (_, n) => `${id} ${n}`));
    }
  }
});

test('deleting a volume closes its handles in every tab, and it comes back empty', async ({ app, context, server }) => {
  const other = await openApp(context, server);
  await open(other);
  await other.evaluate(async () => {
    await fs.writeFile('/a', 'x');
    globalThis.closing = new Promise((resolve) => volume.addEventListener('close', ({ error }) => resolve(error.code)));
    await (await cairnfs.openVolume('another')).close();
  });
  expect(await app.evaluate(() => cairnfs.listVolumes())).toEqual(['another', 'v']);
  await app.evaluate(() => Promise.all([cairnfs.deleteVolume('v'), cairnfs.deleteVolume('never made')]));
  expect(await other.evaluate(() => closing)).toBe('ENODEV');
  expect(await other.evaluate(() => fs.writeFile('/b', 'x').catch(String))).toContain('the volume was deleted');
  expect(await app.evaluate(() => cairnfs.listVolumes())).toEqual(['another']);
  await open(app);
  expect(await app.evaluate(() => fs.readdir('/'))).toEqual([]);
});

test("a volume opens in a user's worker, in place, and with a worker from a URL or a factory", async ({
  app,
  server,
}) => {
  const inWorker = `import { openVolume } from 'cairnfs';
    await (await openVolume('v')).fs.promises.appendFile('/log', 'nested'); postMessage('done');`;
  server.route('/user-worker.js', await bundle(inWorker, { format: 'esm' }));
  const log = await app.evaluate(async () => {
    const factory = () => new Worker('/cairnfs-worker.js', { type: 'module' });
    for (const worker of [false, '/cairnfs-worker.js', factory]) {
      await (await cairnfs.openVolume('v', { worker })).fs.promises.appendFile('/log', `${typeof worker} `);
    }
    await new Promise((resolve) =>
      new Worker('/user-worker.js', { type: 'module' }).addEventListener('message', resolve),
    );
    return (await cairnfs.openVolume('v')).fs.promises.readFile('/log', 'utf8');
  });
  expect(log).toBe('boolean string function nested');
});

test('openVolume names the cause when the worker cannot start', async ({ app, server }) => {
  server.route('/broken.js', 'throw new Error("broken on purpose")');
  expect(await failureOf(app, { worker: '/missing.js' })).toMatch(
    /worker failed to start: its script could not be loaded/,
  );
  expect(await failureOf(app, { worker: '/broken.js' })).toMatch(/worker failed to start: .*broken on purpose/);
  server.headers['Content-Security-Policy'] = "worker-src 'none'";
  await app.reload();
  expect(await failureOf(app)).toMatch(/worker failed to start.*`worker` option/);
});

test('openVolume names the cause when storage is blocked', async ({ app, server }) => {
  // A sandboxed page has an opaque origin, and so no storage.
  server.headers['Content-Security-Policy'] = 'sandbox allow-scripts';
  server.headers['Access-Control-Allow-Origin'] = '*';
  await app.reload();
  expect(await failureOf(app, { worker: false })).toMatch(/EACCES.*IndexedDB is blocked.*SecurityError/);
});

test('a worker that dies rejects what is pending, and the volume closes', async ({ app }) => {
  const outcome = await app.evaluate(async () => {
    const worker = new Worker('/cairnfs-worker.js', { type: 'module' });
    const dying = await cairnfs.openVolume('v', { worker: () => worker });
    const closed = new Promise((resolve) => dying.addEventListener('close', ({ error }) => resolve(error.code)));
    worker.terminate();
    return Promise.all([dying.fs.promises.writeFile('/a', 'x').catch(String), closed]);
  });
  expect(outcome).toEqual([expect.stringContaining('worker died'), 'EIO']);
});

test('a database of a newer version is refused, untouched', async ({ app }) => {
  await app.evaluate(
    () => new Promise((resolve) => indexedDB.open('cairnfs:v', 2).addEventListener('success', () => resolve())),
  );
  expect(await failureOf(app)).toContain('newer format');
  expect(await app.evaluate(() => indexedDB.databases())).toEqual([{ name: 'cairnfs:v', version: 2 }]);
});
