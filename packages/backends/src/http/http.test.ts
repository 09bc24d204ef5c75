import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { gzipSync } from 'node:zlib';
import { afterAll, describe, expect, test } from 'vitest';
import { driverContract } from '../contract/contract.ts';
import { bytes, LARGE, Probe, TREE } from '../contract/probe.ts';
import { http } from './http.ts';

const sites = [];
const server = createServer((request, response) => {
  const [, number, ...names] = new URL(request.url, 'http://127.0.0.1').pathname.split('/');
  sites[number].answer(names.join('/'), request, response);
});
await once(server.listen(0, '127.0.0.1'), 'listening');
afterAll(() => server.close().closeAllConnections());

const sha256 = (content) => createHash('sha256').update(content).digest('hex');
const HUGE = Buffer.concat(Array.from({ length: 10 }, (_, at) => LARGE.subarray(at)));
const OTHER = Buffer.from(HUGE.toReversed());
const reading = (file) => ({ op: 'readFile', file, flags: 0 });

function indexOf(tree) {
  const index = Object.create(null);
  for (const [path, content] of tree) {
    const names = path.split('/');
    const last = names.pop();
    names.reduce((above, name) => above[name], index)[last] = content ? null : Object.create(null);
  }
  return JSON.stringify(index);
}

function manifestOf(tree) {
  const files = [...tree].filter(([, content]) => content);
  return JSON.stringify({
    format: 1,
    files: files.map(([path, all]) => ({ path, size: all.length, sha256: sha256(all) })),
  });
}

/** `ways` are the server's habits. `site.instead` may answer in its place. */
function serve(tree, { list = indexOf, decode = decodeURIComponent, ranges = true, most = Infinity, ...ways } = {}) {
  const files = new Map([...tree, ['index.json', Buffer.from(list(tree))]]);
  const site = { files, asked: [], sent: 0, url: `http://127.0.0.1:${server.address().port}/${sites.length}/` };
  site.answer = (spelled, request, response) => {
    site.asked.push(spelled);
    let body = files.get(decode(spelled));
    if (site.instead) return site.instead(response);
    if (!body) return response.writeHead(404).end();
    if (!ways.untagged) response.setHeader('ETag', `"${sha256(body)}"`);
    if (ways.gzip) [body] = [gzipSync(body, { level: 1 }), response.setHeader('Content-Encoding', 'gzip')];
    const range = ranges && /(\d+)-(\d+)/.exec(request.headers.range);
    if (range) {
      const start = Number(range[1]);
      const end = Math.min(Number(range[2]) + 1, start + most, body.length);
      if (start >= end) return response.writeHead(416).end();
      if (!ways.hidden) response.setHeader('Content-Range', `bytes ${start}-${end - 1}/${body.length}`);
      [response.statusCode, body] = [206, body.subarray(start, end)];
    }
    site.sent += body.length;
    return response.end(body);
  };
  site.mount = async (options) => new Probe(await http(site.url, options).open());
  sites.push(site);
  return site;
}

const withHuge = (ways) => serve(new Map([['huge', HUGE]]), ways);
const SERVERS = [
  ['ranges', {}],
  ['no ranges', { ranges: false }],
  ['shorter ranges than were asked for', { most: 50_000 }],
  ['ranges of compressed bytes', { gzip: true }],
  ['compression and no ranges', { gzip: true, ranges: false }],
  ['a hidden Content-Range', { hidden: true }],
  ['no validators', { untagged: true }],
];

describe.each(SERVERS.slice(0, 2))('the contract, on a server with %s', (_name, ways) => {
  for (const { name, run } of driverContract({ capabilities: [], create: (tree) => http(serve(tree, ways).url) }))
    test(name, run);
});

describe.each([indexOf, manifestOf])('with %o', (list) => {
  test.each(SERVERS)('reads at any position, and then the rest, from a server with %s', async (_name, ways) => {
    const probe = await withHuge({ ...ways, list }).mount({ cacheBytes: 0 });
    const fd = await probe.open('/huge');
    expect((await probe.stat(fd)).size).toBe(HUGE.length);
    for (const position of [1_000_000, 0, 60_000, HUGE.length - 1, HUGE.length]) {
      const data = await probe.call({ op: 'read', fd, length: 120_000, position });
      expect(HUGE.subarray(position, position + 120_000).equals(data)).toBe(true);
    }
    expect(HUGE.equals(await probe.call(reading(fd)))).toBe(true);
  });

  test('fetches only what is read, and once', async () => {
    const site = serve(new Map([...TREE, ['huge', HUGE]]), { list });
    const probe = await site.mount();
    await probe.list('/', true);
    expect(site.asked).toEqual(['index.json']);
    await Promise.all([1, 2, 3].map(() => probe.holds('/hello.txt', 'Hello, world')));
    await probe.stat('/hello.txt');
    await probe.holds('/hello.txt', 'Hello, world');
    expect(site.asked).toEqual(['index.json', 'hello.txt']);
    await probe.read(await probe.open('/huge'), 10, 900_000);
    expect(site.sent).toBeLessThan(140_000);
  });

  test.each([decodeURIComponent, decodeURI, (url) => decodeURIComponent(url.replaceAll('+', ' '))])(
    'names stay text, on a server that decodes them with %o',
    async (decode) => {
      const marks = decode === decodeURI ? [] : ['a#b', 'a?b=c'];
      const names = [...marks, '100%', '%2e%2e', '%41', 'a b', 'a+b@2&c', 'http:x', 'e\u0301', '日本😀', '__proto__'];
      const probe = await serve(new Map(names.map((name) => [name, bytes(name)])), { list, decode }).mount();
      for (const name of names) await probe.holds(`/${name}`, name);
    },
  );

  test.each([OTHER, HUGE.subarray(0, 500_000)])(
    'a file that changes between ranges is ESTALE (%#)',
    async (changed) => {
      const site = withHuge({ list });
      const probe = await site.mount();
      const fd = await probe.open('/huge');
      await probe.read(fd, 10, 0);
      site.files.set('huge', changed);
      for (const position of [900_000, 400_000]) {
        await expect(probe.read(fd, 10, position)).rejects.toThrow(/ESTALE.*\/huge (has changed|is not the file)/);
      }
      if (list === indexOf) expect(changed.equals(await probe.call(reading(await probe.open('/huge'))))).toBe(true);
    },
  );

  test.each([
    ['404', (response) => response.writeHead(404).end(), /ENOENT.*answered 404 for http.*\/huge/],
    ['403', (response) => response.writeHead(403).end(), /EACCES.*answered 403/],
    ['503', (response) => response.writeHead(503).end(), /EIO.*answered 503/],
    ['no answer', (response) => response.destroy(), /EIO.*\/huge could not be fetched/],
    ['half a body', (response) => response.write('half', () => response.destroy()), /EIO.*\/huge broke off/],
  ])('%s is an error that says so, and the next read tries again', async (_what, instead, message) => {
    const site = withHuge({ list });
    const probe = await site.mount({ connections: 1 });
    site.instead = instead;
    await expect(probe.call(reading('/huge'))).rejects.toThrow(message);
    site.instead = undefined;
    expect(HUGE.equals(await probe.call(reading('/huge')))).toBe(true);
  });
});

test('a file that has not the hash in its manifest is refused, also when only a part is read', async () => {
  const site = serve(TREE, { list: manifestOf });
  site.files.set('dir/large.bin', LARGE.toReversed());
  const probe = await site.mount();
  await expect(probe.call(reading('/dir/large.bin'))).rejects.toThrow(/ESTALE.*SHA-256/);
  await expect(probe.read(await probe.open('/dir/large.bin'), 1, 5)).rejects.toThrow(/ESTALE.*SHA-256/);
});

test('a silent server is given up', async () => {
  const site = withHuge();
  site.instead = () => {};
  await expect(site.mount({ timeout: 20 })).rejects.toThrow(/EIO.*nothing came for 20 ms/);
});

test.each([
  [undefined, /ENOENT.*404 for http.*index\.json/],
  ['<!doctype html>', /EINVAL.*index\.json cannot be used: it is HTML/],
  ['{"a":', /not JSON/],
  ['', /not JSON/],
  [Buffer.from('{"é":null}', 'latin1'), /neither UTF-8/],
  ['["a"]', /must be a JSON object/],
  ['{"a":{"b":7}}', /"a\/b" must be null/],
  ['{"a":{"..":{"b":null}}}', /"\.\." in "\/a" is not a file's name/],
  ['{"format":2,"files":[]}', /"format" is 2/],
  ['{"format":1,"files":[{"path":"../a"}]}', /"\.\.\/a" must lead down/],
  ['{"format":1,"files":[{"path":"a","size":1}]}', /"a" has no valid "sha256"/],
  [manifestOf(['a', 'a/b'].map((path) => [path, 'x'])), /"a" both a file and a directory/],
])('refuses the index %s', async (index, message) => {
  const site = serve(new Map());
  site.files.set('index.json', index === undefined ? undefined : Buffer.from(index));
  await expect(site.mount()).rejects.toThrow(message);
});

test.each(['utf8', 'utf16le'])(
  'reads an index in %s with a byte-order mark, and files named like fields',
  async (encoding) => {
    const site = serve(new Map());
    site.files.set('index.json', Buffer.from('\ufeff{"format":null,"files":{"é":null}}\r\n', encoding));
    expect(await (await site.mount()).list('/', true)).toEqual(['files', 'format', 'files/é']);
  },
);

test('takes the files from baseUrl, through the given fetch', async () => {
  const [lists, files] = [withHuge(), serve(new Map([['huge', bytes('elsewhere')]]))];
  const urls = [];
  const options = { baseUrl: files.url.slice(0, -1), fetch: (url, init) => (urls.push(url), fetch(url, init)) };
  await (await lists.mount(options)).holds('/huge', 'elsewhere');
  expect(urls).toEqual([`${lists.url}index.json`, `${files.url}huge`]);
  expect(() => http(7)).toThrow(/"url"/);
  expect(() => http(lists.url, { timeout: 0 })).toThrow(/options.timeout/);
});
