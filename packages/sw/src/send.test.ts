import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseRange } from './range.ts';
import { LARGE, siteOf } from './testing/site.js';

const [BEFORE, THEN, AFTER] = ['36', '37', '38'].map((second) => `Sun, 06 Nov 1994 08:49:${second} GMT`);

async function dated(mtimeMs = Date.parse(THEN) + 500) {
  const site = await siteOf({ '/f': '0123456789', '/empty': '' });
  await site.engine.call({ op: 'utimes', file: '/f', follow: true, atimeMs: 0, mtimeMs });
  return { ...site, etag: (await site.ask('/p/f')).headers.get('ETag') };
}

describe('conditions', () => {
  test.each([
    [{ 'If-None-Match': '"a,b", W/TAG' }, 304],
    [{ 'If-None-Match': '*' }, 304],
    [{ 'If-None-Match': '"x"', 'If-Modified-Since': AFTER }, 200],
    [{ 'If-None-Match': 'TAG', Range: 'bytes=99-' }, 304],
    [{ 'If-Modified-Since': THEN }, 304],
    [{ 'If-Modified-Since': 'Sunday, 06-Nov-94 08:49:37 GMT' }, 304],
    [{ 'If-Modified-Since': 'Sunday, 06-Nov-94 08:49:36 GMT' }, 200],
    [{ 'If-Modified-Since': 'Sun Nov  6 08:49:37 1994' }, 304],
    [{ 'If-Modified-Since': BEFORE }, 200],
    [{ 'If-Modified-Since': '2050' }, 200],
    [{ 'If-Match': '"x", TAG', 'If-Unmodified-Since': BEFORE }, 200],
    [{ 'If-Match': 'W/TAG' }, 412],
    [{ 'If-Match': '' }, 412],
    [{ 'If-Match': '"x"', 'If-None-Match': 'TAG' }, 412],
    [{ 'If-Unmodified-Since': BEFORE, 'If-None-Match': 'TAG' }, 412],
    [{ 'If-Unmodified-Since': THEN }, 200],
    [{ 'If-Range': 'TAG', Range: 'bytes=0-1' }, 206],
    [{ 'If-Range': 'W/TAG', Range: 'bytes=0-1' }, 200],
    [{ 'If-Range': '"x"', Range: 'bytes=99-' }, 200],
    [{ 'If-Range': THEN, Range: 'bytes=0-1' }, 206],
    [{ 'If-Range': AFTER, Range: 'bytes=0-1' }, 200],
  ])('%j gives %i', async (given, expected) => {
    const { status, etag } = await dated();
    const headers = Object.entries(given).map(([name, value]) => [name, value.replace('TAG', etag)]);
    expect(await status('/p/f', { headers })).toBe(expected);
  });

  test('a 304 has the validators and no body', async () => {
    const { ask, etag } = await dated();
    const { headers, body } = await ask('/p/f', { headers: { 'If-None-Match': etag } });
    expect([headers.get('ETag'), headers.get('Last-Modified'), body]).toEqual([etag, THEN, null]);
  });

  test('the tag changes with the content, though size and time do not', async () => {
    const { ask, write, engine, etag } = await dated(0);
    await write('/f', '9876543210');
    await engine.call({ op: 'utimes', file: '/f', follow: true, atimeMs: 0, mtimeMs: 0 });
    expect((await ask('/p/f')).headers.get('ETag')).not.toBe(etag);
  });

  test('no date is in the future', async () => {
    const { headers } = await (await dated(4e12)).ask('/p/f');
    expect(Date.parse(headers.get('Last-Modified'))).toBeLessThanOrEqual(Date.parse(headers.get('Date')));
  });
});

describe('ranges', () => {
  test.each([
    ['/f', 'bytes=2-4', 206, 'bytes 2-4/10', '234'],
    ['/f', 'BYTES=8-', 206, 'bytes 8-9/10', '89'],
    ['/f', 'bytes=-99', 206, 'bytes 0-9/10', '0123456789'],
    ['/f', `bytes=9-${'9'.repeat(400)}`, 206, 'bytes 9-9/10', '9'],
    ['/f', 'bytes=3-4, ,1-2,50-', 206, 'bytes 1-4/10', '1234'],
    ['/f', 'bytes=-0', 416, 'bytes */10', '416 Range Not Satisfiable\n'],
    ['/f', 'bytes=-', 200, null, '0123456789'],
    ['/f', `bytes=${'0-0,'.repeat(201)}`, 200, null, '0123456789'],
    ['/empty', 'bytes=0-', 416, 'bytes */0', '416 Range Not Satisfiable\n'],
    ['/empty', 'bytes=-1', 200, null, ''],
  ])('of %s, %s', async (path, Range, ...expected) => {
    const response = await (await dated()).ask(`/p${path}`, { headers: { Range } });
    expect([response.status, response.headers.get('Content-Range'), await response.text()]).toEqual(expected);
  });

  test('select each byte that was asked for, once', () => {
    const specs = fc.array(fc.tuple(fc.nat(40), fc.nat(9)), { minLength: 1 });
    const property = fc.property(specs, fc.nat(40), (asked, size) => {
      const ranges = parseRange(`bytes=${asked.map(([at, more]) => `${at}-${at + more}`)}`, size);
      const all = [...Array(size).keys()];
      const sent = ranges.flatMap(({ start, end }) => all.slice(start, end)).sort((a, b) => a - b);
      expect(sent).toEqual(all.filter((byte) => asked.some(([at, more]) => byte >= at && byte <= at + more)));
    });
    fc.assert(property, { seed: 1 });
  });

  test.each([100, LARGE.length])('several, of %i bytes, are parts of one version in their order', async (size) => {
    const { ask, write, spy } = await siteOf({ '/f': LARGE.subarray(0, size) });
    const response = await ask('/p/f', { headers: { Range: 'bytes=-3,0-4' } });
    await write('/f', 'new');
    const [, boundary] = /^multipart\/byteranges; boundary=(.+)$/.exec(response.headers.get('Content-Type'));
    const part = (start, end) =>
      `--${boundary}\r\nContent-Type: application/octet-stream\r\nContent-Range: bytes ${start}-${end - 1}/${size}` +
      `\r\n\r\n${LARGE.subarray(start, end)}\r\n`;
    const body = await response.text();
    expect(body).toBe(`${part(size - 3, size)}${part(0, 5)}--${boundary}--\r\n`);
    expect([response.headers.get('Content-Length'), spy.open.size]).toEqual([String(body.length), 0]);
  });

  test.each([200_000, LARGE.length])('of %i bytes read only what is sent', async (size) => {
    const { text, status, spy } = await siteOf({ '/f': LARGE.subarray(0, size) });
    expect(await text('/p/f', { headers: { Range: 'bytes=140000-140006' } })).toBe('seven b');
    expect(await status('/p/f', { headers: { Range: 'bytes=9999999-' } })).toBe(416);
    expect(await status('/p/f', { headers: { 'If-None-Match': '*' } })).toBe(304);
    expect([spy.bytes, spy.open.size]).toEqual([7, 0]);
  });
});

describe('charset', () => {
  const latin1 = (text) => Buffer.from(text, 'latin1');
  test.each(
    [
      ['a.html', '<p>é', 'utf-8'],
      ['a.html', '<meta charset=utf-8>é', 'utf-8'],
      ['a.html', '<meta charset=utf-16>é', 'utf-8'],
      ['a.html', '<meta charset=nonsense>é', 'utf-8'],
      ['a.html', '<!-- <meta charset=latin1> -->é', 'utf-8'],
      ['a.html', '<script>"<meta charset=latin1>"</script>é', 'utf-8'],
      ['a.html', '<meta name=a content="charset=latin1"><a title="<meta charset=latin1>">é', 'utf-8'],
      ['a.html', '<META CHARSET = "Shift_JIS"/>', undefined],
      ['a.html', `<meta content='text/html; charset=koi8-r' http-equiv=Content-Type>`, undefined],
      ['a.html', '<?xml version="1.0" encoding="iso-8859-2"?>', undefined],
      ['a.html', `<!--${' '.repeat(2000)}--><meta charset=koi8-r>`, 'koi8-r'],
      ['a.html', Buffer.from('\ufeff<p>', 'utf16le'), undefined],
      ['a.css', Buffer.from('\ufeffp{}', 'utf16le').swap16(), undefined],
      ['a.css', '\ufeffp{}', undefined],
      ['a.css', '@charset "iso-8859-15";', undefined],
      ['a.css', ' @charset "iso-8859-15";', 'utf-8'],
      ['a.txt', '<meta charset=latin1>', 'utf-8'],
      ['a.txt', latin1('café au lait'), undefined],
      ['a.txt', Buffer.concat([Buffer.from('ééé'), latin1('é.')]), 'utf-8'],
      ['a.txt', `${'a'.repeat(16_383)}é`, 'utf-8'],
      ['a.html', `<meta charset=koi8-r>${LARGE}`, undefined],
    ].map((row, index) => [index, ...row]),
  )('case %i, of %s, is alike for GET, HEAD and a range', async (_, name, content, charset) => {
    const { ask } = await siteOf({ [`/${name}`]: content });
    for (const init of [{}, { method: 'HEAD' }, { headers: { Range: 'bytes=-1' } }]) {
      expect((await ask(`/p/${name}`, init)).headers.get('Content-Type').split('; charset=')[1]).toBe(charset);
    }
  });
});
