import type { Page } from '@playwright/test';
import { fetched, framed, serveFiles, stopWorkers } from './fixtures/serving.ts';
import { browserName } from './harness/browser-name.ts';
import { bundle, expect, openApp, test, type TestServer } from './harness/index.ts';

const MIB = 2 ** 20;

/**
 * WebKit takes a worker's stream as fast as it comes, whatever the page has read. So there each chunk after the first is
 * slow, or a whole file could be read before the page has cancelled.
 */
const SLOW_STREAMS = `
  const Plain = ReadableStream;
  globalThis.ReadableStream = function (source, strategy) {
    const { pull } = source;
    let pulls = 0;
    source.pull = (controller) => new Promise((go) => setTimeout(go, pulls++ && 250)).then(() => pull(controller));
    return new Plain(source, strategy);
  };
  ReadableStream.prototype = Plain.prototype;`;

/**
 * The ready-made worker, with a count at /read of the bytes that it has got from IndexedDB and its Blobs, and a list at
 * /sent of its responses to requests for a range of the sound. WebKitGTK asks for the whole file first.
 */
const COUNTING_WORKER = `
  ${browserName === 'webkit' ? SLOW_STREAMS : ''}
  let bytes = 0;
  const sizeOf = (value) =>
    value?.byteLength ?? (Array.isArray(value) ? value.reduce((sum, each) => sum + sizeOf(each), 0) : 0);
  for (const method of ['get', 'getAll']) {
    const original = IDBObjectStore.prototype[method];
    IDBObjectStore.prototype[method] = function (...given) {
      const request = original.apply(this, given);
      request.addEventListener('success', () => (bytes += sizeOf(request.result)));
      return request;
    };
  }
  const { arrayBuffer } = Blob.prototype;
  Blob.prototype.arrayBuffer = function () {
    bytes += this.size;
    return arrayBuffer.call(this);
  };
  addEventListener('fetch', (event) => event.request.url.endsWith('/read') && event.respondWith(Response.json(bytes)));
  const sent = [];
  const { respondWith } = FetchEvent.prototype;
  FetchEvent.prototype.respondWith = function (answer) {
    const note = ({ status, headers }) => sent.push({ status, range: headers.get('Content-Range') });
    if (this.request.url.endsWith('.wav') && this.request.headers.has('Range')) Promise.resolve(answer).then(note);
    respondWith.call(this, answer);
  };
  addEventListener('fetch', (event) => event.request.url.endsWith('/sent') && event.respondWith(Response.json(sent)));
  self.CAIRNFS_PREFIX = '/preview/';
  importScripts('/cairnfs-sw.js');`;

async function serveThrough(app: Page, server: TestServer, script: string, files = {}): Promise<void> {
  server.route('/sw.js', script);
  await app.evaluate(async () => void (await navigator.serviceWorker.register('/sw.js')));
  await serveFiles(app, files, { scriptURL: '/sw.js' });
}

/** Stores /sound.wav: 16-bit stereo at 48 kHz. */
function storeSound(app: Page, size: number): Promise<void> {
  return app.evaluate(async (size) => {
    const wav = cairnfs.Buffer.alloc(size, 'noise');
    wav.write('RIFF....WAVEfmt ');
    wav.write('data', 36);
    const fields = { 4: size - 8, 16: 16, 20: 0x2_0001, 24: 48_000, 28: 192_000, 32: 0x10_0004, 40: size - 44 };
    for (const [at, value] of Object.entries(fields)) wav.writeUInt32LE(value, Number(at));
    await (await cairnfs.openVolume('site')).fs.promises.writeFile('/sound.wav', wav);
  }, size);
}

const bytesRead = async (app: Page) => Number(await fetched(app, '/read'));

test('a media element seeks with 206 responses, and most of the file is never read', async ({ app, server }) => {
  const size = 64 * MIB;
  await storeSound(app, size);
  await serveThrough(app, server, COUNTING_WORKER);
  const position = await app.evaluate(async () => {
    const video = Object.assign(document.createElement('video'), {
      preload: 'metadata',
      src: served.url('/sound.wav'),
    });
    const next = (type) =>
      new Promise((resolve, reject) => {
        video.addEventListener(type, resolve);
        video.onerror = () => reject(new Error(video.error.message));
      });
    await next('loadedmetadata');
    video.currentTime = 330;
    await next('seeked');
    return video.currentTime;
  });
  const responses = JSON.parse(await fetched(app, '/sent'));
  const starts = responses.map((each) => Number(/\d+/.exec(each.range)));
  expect([position, new Set(responses.map((each) => each.status))]).toEqual([330, new Set([206])]);
  expect(Math.max(...starts)).toBeGreaterThan(size * 0.9);
  const read = await bytesRead(app);
  expect(read).toBeGreaterThan(MIB / 2);
  expect(read).toBeLessThan(size / 2);
});

test('a cancelled response stops reading, and lets go of its file', async ({ app, server }) => {
  const size = 48 * MIB;
  await storeSound(app, size);
  await serveThrough(app, server, COUNTING_WORKER);
  const used = () => app.evaluate(async () => (await volume.usage()).bytes);
  await app.evaluate(async () => {
    globalThis.volume = await cairnfs.openVolume('site');
    globalThis.reader = (await fetch(served.url('/sound.wav'))).body.getReader();
    await reader.read();
    await volume.fs.promises.unlink('/sound.wav');
  });
  expect(await used()).toBe(size);
  await app.evaluate(() => reader.cancel());
  await expect.poll(used, { timeout: 20_000 }).toBe(0);
  expect(await bytesRead(app)).toBeLessThan(size / 2);
});

test('options are stored with the route, and so outlast the worker', async ({ app, server }) => {
  const files = { '/app.html': 'app', '/404.html': 'lost', '/d/home.htm': 'home', '/l/<b>"#%': 'odd', '/a.ts': '' };
  const options = { index: 'home.htm', cleanUrls: true, fallback: 'app.html', notFound: '404.html', listing: true };
  const more = { download: true, types: { ts: 'text/javascript' }, headers: { 'X-Site': 'ours' } };
  await serveFiles(app, files, { ...options, ...more });
  await serveFiles(app, {}, { prefix: '/dist/', fallthrough: true });
  await stopWorkers(app);
  const bodies = await Promise.all(['d', 'app', 'none'].map((path) => fetched(app, `/preview/${path}`)));
  expect([...bodies, await framed(app, '/preview/users/1')]).toEqual(['home', 'app', 'lost', 'app']);
  expect(await fetched(app, '/dist/index.js')).toContain('openVolume');
  const { headers } = await app.evaluate(async () => ({
    headers: [...(await fetch('/preview/a.ts?download')).headers],
  }));
  expect(Object.fromEntries(headers)).toMatchObject({
    'content-type': 'text/javascript; charset=utf-8',
    'content-disposition': 'attachment; filename="a.ts"',
    'x-site': 'ours',
  });
  await app.goto(server.url('/preview/l/'));
  const links = await app.evaluate(() => [...document.links].map(({ textContent, href }) => [textContent, href]));
  expect(await fetched(app, Object.fromEntries(links)['<b>"#%'])).toBe('odd');
});

test("a page that another tab's worker has claimed can serve too", async ({ app, context, server }) => {
  await serveFiles(await openApp(context, server), { '/a': 'first' });
  await serveFiles(app, { '/a': 'second' }, { volume: 'other', prefix: '/other/' });
  expect([await fetched(app, '/preview/a'), await fetched(app, '/other/a')]).toEqual(['first', 'second']);
});

test('pages and stylesheets show right in their own encodings, and wasm streams', async ({ app }) => {
  await serveFiles(app, {});
  const shown = await app.evaluate(async () => {
    const { fs } = await cairnfs.openVolume('site');
    const { from } = cairnfs.Buffer;
    const forms = {
      plain: (_, text) => from(text),
      declared: (declaration, text) => from(declaration + text, 'latin1'),
      little: (_, text) => from(`\ufeff${text}`, 'utf16le'),
      big: (_, text) => from(`\ufeff${text}`, 'utf16le').swap16(),
    };
    const results = [];
    for (const [name, encode] of Object.entries(forms)) {
      const page = `<link rel=stylesheet href=${name}.css><body>é`;
      await fs.promises.writeFile(`/${name}.html`, encode('<meta charset=latin1>', page));
      await fs.promises.writeFile(`/${name}.css`, encode('@charset "latin1";', 'body::after { content: "ü" }'));
      const frame = Object.assign(document.createElement('iframe'), { src: served.url(`/${name}.html`) });
      await new Promise((resolve) => document.body.appendChild(frame).addEventListener('load', resolve));
      const { body } = frame.contentDocument;
      results.push(body.textContent + getComputedStyle(body, '::after').content);
    }
    await fs.promises.writeFile('/empty.WASM', '\0asm\x01\0\0\0');
    await WebAssembly.instantiateStreaming(fetch(served.url('/empty.WASM')));
    return results;
  });
  expect(shown).toEqual(Array(4).fill('é"ü"'));
});

test('PUT and DELETE change the volume that the page has open', async ({ app }) => {
  await serveFiles(app, {}, { writable: true });
  await stopWorkers(app);
  const seen = await app.evaluate(
    async (size) => {
      const { fs } = await cairnfs.openVolume('site');
      const url = served.url('/a/b');
      const body = cairnfs.Buffer.alloc(size, 'seven b');
      const created = await fetch(url, { method: 'PUT', body });
      const isStored = (await fs.promises.readFile('/a/b')).equals(body);
      const headers = { 'If-Match': created.headers.get('ETag') };
      const racing = await Promise.all(['1', '2'].map((body) => fetch(url, { method: 'PUT', body, headers })));
      const removed = await fetch(url, { method: 'DELETE' });
      const statuses = [created.status, ...racing.map(({ status }) => status).sort(), removed.status];
      return [isStored, statuses, await fs.promises.readdir('/a')];
    },
    3 * MIB + 1,
  );
  expect(seen).toEqual([true, [201, 204, 412, 204], []]);
});

test("a handler with a transform and plugins works beside Workbox's strategies", async ({ app, server }) => {
  const script = await bundle(`
    import { createHandler, serveRoutes } from 'cairnfs/sw';
    import { registerRoute } from 'workbox-routing';
    import { CacheFirst } from 'workbox-strategies';
    async function transform({ path, text }) {
      if (path === '/bad.ts') throw new Error('line 1');
      if (path.endsWith('.ts')) return { body: (await text()).replace(': number', ''), type: 'text/javascript' };
    }
    const plugins = [{
      handlerDidError: async ({ error }) => new Response(error.message),
      handlerWillRespond: async ({ response, event }) => new Response(event.type + ' ' + (await response.text())),
    }];
    serveRoutes('/preview/', { transform });
    const handler = createHandler({ volume: 'site', prefix: '/box/', transform, plugins });
    registerRoute(handler.match, handler);
    registerRoute(/cached$/, new CacheFirst({ plugins }));`);
  server.route('/cached', 'kept');
  await serveThrough(app, server, script, { '/a.ts': 'export const a: number = 1', '/bad.ts': '', '/b': 'b' });
  expect(await app.evaluate(`import('/preview/a.ts').then(({ a }) => a)`)).toBe(1);
  const bodies = await Promise.all(['/box/b', '/box/bad.ts', '/cached'].map((url) => fetched(app, url)));
  expect(bodies).toEqual(['fetch b', 'fetch line 1', 'fetch kept']);
});
