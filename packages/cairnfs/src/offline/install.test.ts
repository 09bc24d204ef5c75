import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { openEngine } from '@cairnfs/engine';
import { MemoryStore } from '@cairnfs/store';
import { expect, onTestFinished, test } from 'vitest';
import { answer } from './answer.ts';
import { PIECE_BYTES } from './download.ts';
import { install, Unreachable } from './install.ts';
import { list, remove } from './shelf.ts';
import { Versions } from './versions.ts';

const hashOf = (data) => createHash('sha256').update(data).digest('hex');
const hashesOf = (files) => Object.fromEntries(Object.entries(files).map(([path, data]) => [path, hashOf(data)]));
const LARGE = Buffer.alloc(3 * PIECE_BYTES + 5, 'seven b');

/** A volume in memory, and a server on loopback. A function in `faults` answers in place of a file. */
async function setUp() {
  const driver = await openEngine(new MemoryStore());
  const site = { files: {}, faults: {}, log: [], hasRanges: true };
  const server = createServer((request, response) => {
    const path = decodeURIComponent(request.url.split('?')[0].slice('/app/'.length));
    const { range } = request.headers;
    if (path === 'manifest.json') {
      const files = Object.entries(site.files).map(([path, data]) => {
        return { path, size: Buffer.byteLength(data), sha256: hashOf(data) };
      });
      return response.end(JSON.stringify({ format: 1, files }));
    }
    site.log.push(range ? `${path} ${range}` : path);
    if (site.faults[path]) return site.faults[path](response, request);
    if (!(path in site.files)) return response.writeHead(404).end();
    const start = range && site.hasRanges ? Number(/\d+/.exec(range)[0]) : 0;
    return response.writeHead(start ? 206 : 200).end(Buffer.from(site.files[path]).subarray(start));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const stop = () => server.close().closeAllConnections();
  onTestFinished(() => (stop(), driver.close()));
  const base = new URL(`http://127.0.0.1:${server.address().port}/app/`);
  const deploy = (files, settings) => {
    Object.assign(site, { files, log: [] });
    return install(driver, new URL('manifest.json', base), settings);
  };
  async function expectCurrent(files) {
    const { root, paths } = await new Versions(driver).current();
    const found = {};
    for (const path of paths) found[path] = await driver.call({ op: 'readFile', file: `${root}/${path}`, flags: 0 });
    expect(hashesOf(found)).toEqual(hashesOf(files));
  }
  return { driver, site, base, stop, deploy, expectCurrent };
}

test('files of any name and size are installed, and progress ends at their total', async () => {
  const { deploy, expectCurrent } = await setUp();
  const files = { 'a b/c+d%20#?é.txt': 'odd', 'x:y': 'z', empty: '', large: LARGE };
  const steps = [];
  await deploy(files, { onProgress: (step) => steps.push(step) });
  await expectCurrent(files);
  const total = LARGE.length + 4;
  expect([steps[0], steps.at(-1)]).toEqual([0, total].map((done) => ({ done, total })));
});

test('an update downloads each new content once, and a rollback nothing that is still stored', async () => {
  const { site, deploy, expectCurrent } = await setUp();
  const one = { same: 's', changed: '1', moved: 'm' };
  const two = { same: 's', changed: '2', 'to/here': 'm', twin: '2' };
  const id = await deploy(one);
  expect(await deploy(two)).not.toBe(id);
  expect(site.log).toEqual(['twin']);
  await expectCurrent(two);
  expect([await deploy(one), site.log]).toEqual([id, []]);
  await expectCurrent(one);
});

test.each([
  ['other bytes', 'new', (response) => response.end('nEw'), /"b" could not be installed: its SHA-256/],
  ['other bytes in a large file', LARGE, (response) => response.end(Buffer.from(LARGE).fill(0, 9, 10)), /"b".*SHA-256/],
  ['a sign-in page', 'new', (r) => r.setHeader('Content-Type', 'text/html').end('<h1>Hi'), /"b".*more.*text\/html/],
  ['too little', LARGE, (response) => response.end('x'), /"b".*has 1 bytes/],
  ['a 404', 'new', (response) => response.writeHead(404).end(), /"b".*answered 404/],
  ['a dropped connection', 'new', (response) => response.destroy(), /\/b could not be downloaded/],
])('after %s the old version is whole, and the next try fetches only that file', async (_, b, fault, message) => {
  const { site, deploy, expectCurrent } = await setUp();
  await deploy({ a: 'old a', b: 'old b' });
  site.faults = { b: fault };
  await expect(deploy({ a: 'new a', b })).rejects.toThrow(message);
  await expectCurrent({ a: 'old a', b: 'old b' });
  site.faults = {};
  await deploy({ a: 'new a', b });
  expect(site.log).toEqual(['b']);
  await expectCurrent({ a: 'new a', b });
});

test.each([true, false])('an aborted large file resumes, where the server has ranges: %s', async (hasRanges) => {
  const { site, deploy, expectCurrent } = await setUp();
  const controller = new AbortController();
  const sent = 2 * PIECE_BYTES;
  site.faults = { large: (response) => response.write(LARGE.subarray(0, sent)) };
  const onProgress = ({ done }) => done === sent && controller.abort(new Error('Stop'));
  await expect(deploy({ large: LARGE }, { signal: controller.signal, onProgress })).rejects.toThrow('Stop');
  Object.assign(site, { faults: {}, hasRanges });
  await deploy({ large: LARGE });
  expect(site.log).toEqual([expect.stringMatching(/^large bytes=\d{7}-$/)]);
  await expectCurrent({ large: LARGE });
});

test('a stale shared cache is passed by', async () => {
  const { site, deploy, expectCurrent } = await setUp();
  site.faults = { a: (response, { url }) => response.end(url.includes('?') ? 'new' : 'old') };
  await deploy({ a: 'new' });
  await expectCurrent({ a: 'new' });
});

test('a silent server is given up on, and one that is gone is unreachable', async () => {
  const { site, deploy, stop } = await setUp();
  site.faults = { a: () => {} };
  await expect(deploy({ a: 'a' }, { timeout: 200 })).rejects.toThrow('nothing came for 200 ms');
  stop();
  await expect(deploy({ a: 'a' })).rejects.toBeInstanceOf(Unreachable);
});

test('what a failed update got serves a later build, and is then dropped', async () => {
  const { driver, site, deploy } = await setUp();
  site.faults = { b: (response) => response.destroy() };
  await expect(deploy({ a: 'a', b: 'b' })).rejects.toThrow('could not be downloaded');
  await deploy({ a: 'a', c: 'c' });
  expect([site.log, await list(driver, '/pending')]).toEqual([['c'], []]);
});

test('a lost file comes from the network, and the next install restores it', async () => {
  const { driver, site, base, deploy, expectCurrent } = await setUp();
  await remove(driver, `/versions/${await deploy({ a: 'a', b: 'b' })}/files/b`);
  const app = { base, versions: new Versions(driver) };
  await app.versions.pin('page', await app.versions.current());
  const response = await answer({ request: new Request(`${base}b`), clientId: 'page', resultingClientId: '' }, app);
  expect(await response.text()).toBe('b');
  await deploy({ a: 'a', b: 'b' });
  expect(site.log).toEqual(['b']);
  await expectCurrent({ a: 'a', b: 'b' });
});

test('a version stays while a client has it, also for a worker that has started again', async () => {
  const { driver, deploy } = await setUp();
  const old = await deploy({ a: '1' });
  const before = new Versions(driver);
  await before.pin('page', await before.current());
  const current = await deploy({ a: '2' });
  const after = new Versions(driver);
  await after.sweep(async () => true);
  expect((await after.of('page')).id).toBe(old);
  await after.sweep(async () => false);
  expect([await list(driver, '/versions'), await list(driver, '/clients')]).toEqual([[current], []]);
});

test('a tab that opens during a switch gets the new version, and is not swept while it loads', async () => {
  const { driver, deploy } = await setUp();
  const versions = new Versions(driver);
  await deploy({ a: '1' });
  const seen = await versions.current();
  const second = await deploy({ a: '2' });
  await versions.sweep(async () => false);
  expect((await versions.pinCurrent('tab', seen)).id).toBe(second);
  await deploy({ a: '3' });
  await versions.sweep(async () => false);
  expect(await list(driver, '/versions')).toContain(second);
});

test('a file above 1 MiB is answered with no-store, without which Chromium applies no back-pressure', async () => {
  const { driver, base, deploy } = await setUp();
  await deploy({ small: Buffer.alloc(2 ** 20), large: Buffer.alloc(2 ** 20 + 1) });
  const app = { base, versions: new Versions(driver) };
  await app.versions.pin('page', await app.versions.current());
  async function cachingOf(path, headers) {
    const request = new Request(base + path, { headers });
    const response = await answer({ request, clientId: 'page', resultingClientId: '' }, app);
    await response.body.cancel();
    return response.headers.get('Cache-Control');
  }
  expect(await cachingOf('small')).toBe('no-cache');
  expect(await cachingOf('large')).toBe('no-store');
  expect(await cachingOf('large', { Range: 'bytes=1-' })).toBe('no-store');
});
