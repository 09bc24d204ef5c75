import { MemoryStore, openVolume } from '@cairnfs/cairnfs';
import * as fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { readJSON, readJSON6, readJSOX } from '../index.ts';
import { valuesOf } from './values.ts';

const volume = await openVolume('v', { store: new MemoryStore() });
afterAll(() => volume.close());

async function read(reader, content, options) {
  await volume.fs.promises.writeFile('/f', content);
  return Array.fromAsync(reader(volume, '/f', options));
}

/** The values, and then the error's message, when the bytes come in chunks of `size` after the first four. */
async function inChunks(dialect, content, size, options) {
  const bytes = Buffer.from(content);
  let at = 0;
  const next = async () => bytes.subarray(at, (at += at === 0 ? Math.max(size, 4) : size));
  const seen = [];
  try {
    for await (const value of valuesOf(next, { path: '/f', dialect, decoders: new Map(), ...options }))
      seen.push(value);
  } catch (error) {
    seen.push(error.message);
  }
  return seen;
}

const utf16le = (text) => Buffer.from(text, 'utf16le');
const VALUES = [{ name: 'Zoë 😀' }, [1.5, null], 'text', null, 12];
const LINES = VALUES.map((value) => JSON.stringify(value)).join('\n');
const SAVED = Object.entries({
  'one value a line': `${LINES}\n`,
  'no last line break': LINES,
  'a byte-order mark': `\ufeff${LINES}`,
  CRLF: LINES.replaceAll('\n', '\r\n'),
  CR: LINES.replaceAll('\n', '\r'),
  'blank lines': `\n\n${LINES.replaceAll('\n', '\n \t\n\n')}\n\n`,
  indenting: VALUES.map((value) => JSON.stringify(value, null, 2)).join('\n'),
  'marked files that were joined': `\ufeff${LINES.replaceAll('\n', '\n\ufeff')}`,
  'UTF-16LE': utf16le(`\ufeff${LINES}`),
  'UTF-16BE': utf16le(`\ufeff${LINES}`).swap16(),
  'UTF-16LE and no mark': utf16le(LINES),
  'UTF-16BE and no mark': utf16le(LINES).swap16(),
});

describe.each([
  ['JSON', readJSON],
  ['JSON6', readJSON6],
  ['JSOX', readJSOX],
])('read%s', (dialect, reader) => {
  test.each(SAVED)('reads a file with %s, wherever its chunks end', async (_, content) => {
    expect(await read(reader, content)).toEqual(VALUES);
    for (const size of [1, 2, 3, 7]) expect(await inChunks(dialect, content, size)).toEqual(VALUES);
  });

  test('agrees with JSON.parse', async () => {
    const property = fc.asyncProperty(fc.json({ stringUnit: 'binary' }), fc.nat(20), async (text, size) => {
      expect(await inChunks(dialect, text, size + 1)).toEqual([JSON.parse(text)]);
    });
    await fc.assert(property, { seed: 1, numRuns: 100 });
  });

  test.each([
    ['1\r\n\r\n{"a": 1 "b": 2}', 3, 9, "expected ',' or '}'"],
    ['1\r{"a": [1,\n', 3, 1, 'the file ends'],
    ['1\n  "abc', 2, 3, 'this string is not closed'],
    ['1\n["C:\\users"]', 2, 5, 'this is no escape'],
    ['1\n```json\n2\n```', 2, 1, 'Markdown code fence'],
    ['1\n[1.2.3]', 2, 2, "'1.2.3' is not"],
    [utf16le('\ufeff1\n[1}'), 2, 3, "found '}'"],
    [Buffer.from('1\n"café"', 'latin1'), 2, 5, 'this is not UTF-8'],
  ])('gives what comes before the fault in %j, and then its place', async (content, line, column, words) => {
    const error = await read(reader, content).catch((reason) => reason);
    expect(error).toMatchObject({ code: 'EINVAL', path: '/f', line, column, message: expect.stringContaining(words) });
    expect(error.message).toContain(`/f:${line}:${column}: `);
    for (const size of [1, 2, 5]) expect(await inChunks(dialect, content, size)).toEqual([1, error.message]);
  });

  test('reads 1,000 levels, and refuses more', async () => {
    const deepest = `${'[{"a":'.repeat(500)}1${'}]'.repeat(500)}`;
    expect(JSON.stringify((await read(reader, deepest))[0])).toBe(deepest);
    const tooDeep = { code: 'E2BIG', path: '/f', line: 1, column: 1001 };
    await expect(read(reader, '['.repeat(100_000))).rejects.toMatchObject(tooDeep);
  });

  test('keeps __proto__ as a name like any other', async () => {
    const [value] = await read(reader, '{"__proto__": {"isAdmin": true}}');
    expect([Object.getPrototypeOf(value), Object.keys(value)]).toEqual([Object.prototype, ['__proto__']]);
  });

  test('finds no value in an empty file', async () => {
    for (const content of ['', '\ufeff', '\r\n']) expect(await read(reader, content)).toEqual([]);
  });
});

test('readJSON refuses what JSON.parse refuses', async () => {
  const texts = ['[1,]', '{a:1}', "['a']", '[01]', '[+1]', '[.5]', '[NaN]', '[1n]', '[/**/]', '["\t"]', '[,]', '[a]'];
  for (const text of texts) {
    expect(() => JSON.parse(text)).toThrow();
    await expect(read(readJSON, text), text).rejects.toMatchObject({ code: 'EINVAL' });
  }
});

test('the forms of JSON6 and JSOX are read, wherever a chunk ends', async () => {
  const json6 =
    "// a\n{ a: 'x\\u{1F600}\\\r\ny', /* b */ b: [0x1f, .5, +1_000, -Infinity, undefined,], c: `1\n2` } # c";
  const jsox = 'p{x,y}\n[p{1,2}, -5n, 2024-02-29T12:00:00Z, u8[AQI=], map{k:ref[0]}, word]\nalone\n';
  const point = { x: 1, y: 2 };
  for (let size = 1; size < 30; size++) {
    expect(await inChunks('JSON6', json6, size)).toEqual([
      { a: 'x😀y', b: [31, 0.5, 1000, -Infinity, undefined], c: '1\n2' },
    ]);
    expect(await inChunks('JSOX', jsox, size)).toEqual([
      [point, -5n, new Date('2024-02-29T12:00:00Z'), Uint8Array.of(1, 2), new Map([['k', point]]), 'word'],
      'alone',
    ]);
  }
  await expect(read(readJSOX, 'This is prose')).rejects.toThrow('/f:1:1: expected a value');
  await expect(read(readJSOX, '[2023-02-29]')).rejects.toThrow('is not a JSOX number or date');
});

test('readJSOX revives the classes that it is given, and leaves the data of others', async () => {
  class User {
    name;
  }
  const [[user, other]] = await read(readJSOX, '[~U{name:"a"}, X{b:1}]', { decoders: [{ tag: '~U', p: User }] });
  expect([user instanceof User, user.name, other]).toEqual([true, 'a', { b: 1 }]);
});

test('another encoding is read when it is named, and UTF-32 is named as the cause', async () => {
  expect(await read(readJSON, Buffer.from('"café"', 'latin1'), { encoding: 'windows-1252' })).toEqual(['café']);
  await expect(read(readJSON, Buffer.from('fffe000031000000', 'hex'))).rejects.toThrow('UTF-32');
  await expect(read(readJSON, '1', { encoding: 'none' })).rejects.toThrow('options.encoding');
});

test('a large array is given by element before it has all been read', async () => {
  const rows = Array.from({ length: 3000 }, (_, n) => ({ n, text: 'é'.repeat(100) }));
  await volume.fs.promises.writeFile('/f', JSON.stringify(rows));
  const seen = [];
  const seenAtChunk = [];
  const options = { elements: true, onProgress: () => seenAtChunk.push(seen.length) };
  expect(await readJSON(volume.fs, '/f', async (row) => seen.push(await row), options)).toBe(3000);
  expect(seen).toEqual(rows);
  expect(seenAtChunk.map((count) => Math.floor(count / 1000))).toEqual([0, 1, 2]);
});

test("a signal or a callback's error ends the reading, and a missing file is ENOENT", async () => {
  await volume.fs.promises.writeFile('/f', '1 2 3');
  const controller = new AbortController();
  const reading = readJSON(volume, '/f', (n) => controller.abort(n), { signal: controller.signal });
  await expect(reading).rejects.toBe(1);
  await expect(readJSON(volume, '/f', (n) => Promise.reject(n))).rejects.toBe(1);
  await expect(readJSON(volume, '/none', Object)).rejects.toMatchObject({ code: 'ENOENT', path: '/none' });
});

test('a timer is in time to abort the reading of the smallest file', async () => {
  await volume.fs.promises.writeFile('/f', '1');
  const controller = new AbortController();
  const reading = Array.fromAsync(readJSON(volume, '/f', { signal: controller.signal }));
  setTimeout(() => controller.abort(new Error('stopped')));
  await expect(reading).rejects.toThrow('stopped');
});
