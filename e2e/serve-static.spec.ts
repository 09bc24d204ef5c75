/** One table of requests, to our handler in the browser and to `serve-static`. docs/http.md explains each difference. */
import { once } from 'node:events';
import { mkdir, utimes, writeFile } from 'node:fs/promises';
import { createServer, request, type IncomingMessage } from 'node:http';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import serveStatic from 'serve-static';
import { expect, test } from './harness/index.ts';

const [BEFORE, THEN, AFTER] = ['36', '37', '38'].map((second) => `Sun, 06 Nov 1994 08:49:${second} GMT`);
const EXTENSIONS =
  'HTML css js mjs json map txt csv md svg png jpg gif webp avif wasm woff woff2 ttf otf mp4 webm mp3 ogg wav pdf zip webmanifest unknown'.split(
    ' ',
  );
const NAMES = ['a b', 'a+b', '100%', '%41', 'a#b', 'a?b', 'é', '"<a>', 'a\r\nb'];
const FILES = {
  '/index.html': 'top',
  '/f.txt': '0123456789',
  '/empty.txt': '',
  '/large.bin': 'seven b'.repeat(400_000),
  '/about.html': 'about é',
  '/koi.html': '<meta charset="koi8-r">',
  '/a dir/index.html': 'below',
  '/bare/x': 'x',
  '/.hidden': 'hidden',
  ...Object.fromEntries([...EXTENSIONS.map((each) => `t.${each}`), ...NAMES].map((name) => [`/${name}`, name])),
};

interface Row {
  path: string;
  method?: string;
  /** `ISSUED` stands for the server's own tag for f.txt, and `TAG` for that without any `W/`. */
  headers?: Record<string, string>;
  /** For a known difference, what each side has to give. */
  differs?: { ours: object; theirs: object };
}

const on = (headers: Row['headers'], ours?: number, theirs?: number): Row => ({
  path: '/f.txt',
  headers,
  differs: ours ? { ours: { status: ours }, theirs: { status: theirs } } : undefined,
});
const PATHS =
  '/ /f.txt?q=1 //f.txt /empty.txt /large.bin /about /a%20dir/ /a%20dir?q=%2F /bare /bare/ /none /f.txt/ /f.txt/x /F.TXT /.hidden /% /%zz /%ff /f.txt%00 /..%2ff.txt /%252e%252e/f.txt /a%20dir%2Findex.html'.split(
    ' ',
  );
const RANGES = '0-0 2-4 8- -3 0- 5-99 10- -0 5-2 0-2,3-5 0-4,2-6 0-1,50-60'.split(' ');

const TABLE: Row[] = [
  ...PATHS.flatMap((path) => [{ path }, { path, method: 'HEAD' }]),
  ...EXTENSIONS.map((each) => ({ path: `/t.${each}` })),
  ...NAMES.map((name) => ({ path: `/${encodeURIComponent(name)}` })),
  ...['POST', 'PUT', 'DELETE', 'PATCH'].map((method) => ({ path: '/f.txt', method })),
  ...RANGES.map((range) => on({ Range: `bytes=${range}` })),
  ...['items=0-1', 'bytes', 'bytes=a-b'].map((Range) => on({ Range })),
  { path: '/large.bin', headers: { Range: 'bytes=1048570-2097160' } },
  { path: '/empty.txt', headers: { Range: 'bytes=0-' } },
  { path: '/none', headers: { 'If-Match': '*' } },
  ...['TAG', 'W/TAG', '"x", TAG', '"x"', '*'].map((tag) => on({ 'If-None-Match': tag })),
  ...['TAG', '"x", TAG', '"x"', '*'].map((tag) => on({ 'If-Match': tag })),
  ...[BEFORE, THEN, AFTER, 'soon'].flatMap((date) => [
    on({ 'If-Modified-Since': date }),
    on({ 'If-Unmodified-Since': date }),
  ]),
  ...['ISSUED', '"x"', THEN, BEFORE].map((value) => on({ 'If-Range': value, Range: 'bytes=0-1' })),
  on({ 'If-None-Match': '"x"', 'If-Modified-Since': AFTER }),
  on({ 'If-None-Match': 'TAG', 'If-Modified-Since': BEFORE }),
  on({ 'If-Match': 'TAG', 'If-Unmodified-Since': BEFORE }),
  on({ 'If-Match': '"x"', 'If-None-Match': 'TAG' }),
  on({ 'If-None-Match': 'TAG', Range: 'bytes=0-1' }),

  on({ Range: 'bytes=0-1,5-6' }, 206, 200),
  on({ Range: 'bytes=-99' }, 206, 416),
  on({ Range: 'BYTES=0-1' }, 206, 200),
  { ...on({ Range: 'bytes=0-1' }, 200, 206), method: 'HEAD' },
  on({ 'If-Match': 'W/TAG' }, 412, 200),
  on({ 'If-Range': 'W/TAG', Range: 'bytes=0-1' }, 200, 206),
  on({ 'If-Range': AFTER, Range: 'bytes=0-1' }, 200, 206),
  on({ 'If-Modified-Since': '2050' }, 200, 304),
  on({ 'If-None-Match': 'TAG', 'Cache-Control': 'no-cache' }, 304, 200),
  { ...on({}, 204, 405), method: 'OPTIONS' },
  { path: '/koi.html', differs: { ours: { type: 'text/html' }, theirs: { type: 'text/html; charset=utf-8' } } },
];

interface Seen {
  status: number;
  url: string;
  headers: Record<string, string>;
  body: string;
}

/** Not `fetch`, which adds `Cache-Control: no-cache` to a conditional request. */
async function askNode(origin: string, { path, method, headers }: Row): Promise<Seen> {
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    request(origin, { path, method, headers }, resolve).on('error', reject).end();
  });
  const body = await text(response);
  if (response.statusCode === 301) return askNode(origin, { path: response.headers.location, method, headers });
  return { status: response.statusCode, url: path, headers: response.headers, body };
}

/** The wording of an error page is each server's own. */
function essence({ status, url, headers, body }: Seen) {
  const common = { status, url, range: headers['content-range'] };
  if (status >= 400) return common;
  const { 'content-type': type, 'content-length': length, 'last-modified': modified, etag } = headers;
  if (status === 304) return { ...common, modified, hasTag: Boolean(etag), body };
  return { ...common, type, length, modified, hasTag: Boolean(etag), units: headers['accept-ranges'], body };
}

test('responses agree with those of serve-static, but for the documented differences', async ({ app, scratch }) => {
  const seconds = Date.parse(THEN) / 1000;
  for (const [path, content] of Object.entries(FILES)) {
    await mkdir(dirname(join(scratch, path)), { recursive: true });
    await writeFile(join(scratch, path), content);
    await utimes(join(scratch, path), seconds, seconds);
  }
  await app.evaluate(
    async ({ files, seconds }) => {
      const volume = await cairnfs.openVolume('site');
      for (const [path, content] of Object.entries(files)) {
        await volume.fs.promises.mkdir(cairnfs.path.dirname(path), { recursive: true });
        await volume.fs.promises.writeFile(path, content);
        await volume.fs.promises.utimes(path, seconds, seconds);
      }
      await cairnfs.serve(volume, { prefix: '/p/', cleanUrls: true });
    },
    { files: FILES, seconds },
  );
  const askOurs = (row: Row): Promise<Seen> =>
    app.evaluate(async ({ path, method, headers }) => {
      const response = await fetch(`/p${path}`, { method, headers });
      const url = response.url.slice(`${location.origin}/p`.length);
      return {
        status: response.status,
        url,
        headers: Object.fromEntries(response.headers),
        body: await response.text(),
      };
    }, row);

  const middleware = serveStatic(scratch, { extensions: ['html'], dotfiles: 'allow', fallthrough: false });
  const peer = createServer((request, response) =>
    middleware(request, response, (error) => response.writeHead(error.status, error.headers).end()),
  );
  await once(peer.listen(0, '127.0.0.1'), 'listening');
  const askTheirs = (row: Row) => askNode(`http://127.0.0.1:${peer.address().port}`, row);

  async function run(ask: (row: Row) => Promise<Seen>) {
    const { etag } = (await ask({ path: '/f.txt' })).headers;
    const fill = (value: string) =>
      value.replace(/ISSUED|TAG/, (word) => (word === 'TAG' ? etag.replace('W/', '') : etag));
    const results = [];
    for (const row of TABLE) {
      const headers = Object.entries(row.headers ?? {}).map(([name, value]) => [name, fill(value)]);
      results.push(essence(await ask({ ...row, headers: Object.fromEntries(headers) })));
    }
    return results;
  }
  const theirs = await run(askTheirs).finally(() => peer.close());
  const ours = await run(askOurs);
  for (const [index, { differs, ...row }] of TABLE.entries()) {
    const both = { ours: ours[index], theirs: theirs[index] };
    if (differs) expect.soft(both, JSON.stringify(row)).toMatchObject(differs);
    else expect.soft(both.ours, JSON.stringify(row)).toEqual(both.theirs);
  }
});
