import nodeFs from 'node:fs';
import { Readable } from 'node:stream';
import { promisify } from 'node:util';
import { fsError } from '@cairnfs/core';
import { describe, expect, test, vi } from 'vitest';
import { createFs } from './index.ts';

/** An `fs` on a driver that records each request, and takes its bytes away as a port would. */
function recorded(answers = {}) {
  const requests = [];
  const call = async (request) => {
    requests.push(structuredClone(request, { transfer: request.data?.buffer ? [request.data.buffer] : [] }));
    return { stage: () => 9, open: () => 3, ...answers }[request.op]?.(request);
  };
  return { fs: createFs({ call }), requests, ops: () => requests.map(({ op }) => op) };
}

const text = (bytes) => new TextDecoder().decode(bytes);

test('every form hands over its request before it returns, even when detached', () => {
  const { fs, ops } = recorded({ readdir: () => [], realpath: () => '/' });
  const { unlink, realpath, promises } = fs;
  const { writeFile, readdir, rmdir } = promises;
  void writeFile('/a', ['x', 'y']);
  unlink('/a', () => {});
  void readdir('/', { recursive: true });
  realpath('/', () => {});
  void rmdir('/d', { recursive: true });
  expect(ops()).toEqual(['writeFile', 'unlink', 'readdir', 'realpath', 'rm']);
});

test("the driver gets only the viewed bytes, and the caller's memory stays the caller's", async () => {
  const { fs, requests } = recorded();
  const memory = Buffer.from('abcdef');
  const handle = await fs.promises.open('/a', 'w');
  await fs.promises.writeFile('/a', memory.subarray(1, 3));
  await fs.promises.writeFile('/a', '6263', 'hex');
  expect(await handle.write(memory, 1, 2)).toEqual({ bytesWritten: 2, buffer: memory });
  expect(requests.slice(1).map(({ data }) => text(data.buffer))).toEqual(['bc', 'bc', 'bc']);
  expect(text(memory)).toBe('abcdef');
});

test('without a driver that can block, a synchronous call names the option to set', () => {
  expect(() => recorded().fs.readFileSync('/a')).toThrow(/readFileSync.*option sync: 'blocking' or sync: 'mirror'/);
});

test("an error keeps the driver's detail, and one that is not a system error passes as it is", async () => {
  const foreign = new RangeError('too large');
  const { fs } = recorded({
    unlink: () => Promise.reject(fsError('EIO', { detail: 'why' })),
    readFile: () => Promise.reject(foreign),
  });
  await expect(fs.promises.unlink('a/../b')).rejects.toThrow("EIO: i/o error, unlink 'a/../b' (why)");
  await expect(fs.promises.readFile('a')).rejects.toBe(foreign);
});

test('a callback that throws is called once, and its error is uncaught', async () => {
  const later = vi.spyOn(globalThis, 'queueMicrotask').mockImplementation(() => {});
  const { fs } = recorded();
  const callback = vi.fn(() => {
    throw new Error('mine');
  });
  fs.unlink('/a', callback);
  await fs.promises.unlink('/b');
  await fs.promises.unlink('/c');
  const [[rethrow]] = later.mock.calls;
  later.mockRestore();
  expect(callback.mock.calls).toEqual([[null]]);
  expect(rethrow).toThrow('mine');
});

test('util.promisify gives the count and the buffer of read and write', async () => {
  const { fs } = recorded({ read: () => new Uint8Array([7]) });
  expect(await promisify(fs.read)(3, Buffer.alloc(2), 0, 2, 0)).toEqual({ bytesRead: 1, buffer: Buffer.from([7, 0]) });
  expect(await promisify(fs.write)(3, 'é')).toEqual({ bytesWritten: 2, buffer: 'é' });
});

test("the constants are Node's", () => {
  expect(recorded().fs.constants).toEqual({ ...nodeFs.constants });
});

test("Stats has the fields of Node's, and dates that agree with them", async () => {
  const real = nodeFs.statSync(import.meta.filename);
  const { fs } = recorded({ stat: () => real });
  const stats = await fs.promises.stat('/a');
  expect(stats).toBeInstanceOf(fs.Stats);
  expect(Object.keys(stats)).toEqual(Object.keys(real));
  expect([stats.atime, stats.mtime, stats.ctime, stats.birthtime]).toEqual([
    real.atime,
    real.mtime,
    real.ctime,
    real.birthtime,
  ]);
  const big = await fs.promises.stat('/a', { bigint: true });
  expect(Object.keys(big)).toEqual(Object.keys(nodeFs.statSync(import.meta.filename, { bigint: true })));
  expect(big.mtimeNs / 1_000_000n).toBe(big.mtimeMs);
});

describe('writeFile from a stream', () => {
  test.each([
    ['an iterable', () => new Set(['a', 'b'])],
    ['a Node stream', () => Readable.from(['a', 'b'])],
    ['a web stream', () => new Blob(['a', 'b']).stream()],
  ])('stages %s and then writes it in one request', async (_name, source) => {
    const { fs, requests, ops } = recorded();
    await fs.promises.writeFile('/a', source());
    expect(ops()).toEqual(['stage', 'write', 'writeFile', 'close']);
    expect([text(requests[1].data), requests[2].data]).toEqual(['ab', 9]);
  });

  test('copies each chunk before asking for the next, and passes large data on in parts', async () => {
    const { fs, requests } = recorded();
    const chunk = new Uint8Array(3 * 2 ** 20);
    await fs.promises.writeFile(
      '/a',
      [1, 2, 3].values().map((byte) => chunk.fill(byte)),
    );
    const parts = requests.filter(({ op }) => op === 'write').map(({ data }) => [data[0], data.at(-1)]);
    expect(parts).toEqual([
      [1, 2],
      [3, 3],
    ]);
  });

  test.each([
    ['fails', () => Promise.reject(new Error('broken')), 'broken'],
    ['is aborted', (controller) => controller.abort(), 'The operation was aborted'],
    ['gives a number', () => 5, 'The first argument must be'],
  ])('leaves the file alone when the source %s', async (_name, last, message) => {
    const { fs, ops } = recorded();
    const controller = new AbortController();
    async function* source() {
      yield 'a';
      yield last(controller);
    }
    await expect(fs.promises.writeFile('/a', source(), { signal: controller.signal })).rejects.toThrow(message);
    expect(ops()).toEqual(['stage', 'close']);
  });

  test('keeps its FileHandle open until it is done', async () => {
    const { fs, requests } = recorded();
    const handle = await fs.promises.open('/a', 'w');
    await Promise.all([fs.promises.writeFile(handle, Readable.from(['a'])), handle.close()]);
    expect(requests.slice(-3)).toMatchObject([
      { op: 'writeFile', file: 3 },
      { op: 'close', fd: 9 },
      { op: 'close', fd: 3 },
    ]);
  });
});

test("a closed FileHandle fails as Node's does, and closes its descriptor only once", async () => {
  const { fs, ops } = recorded();
  const handles = [await fs.promises.open('/a'), await nodeFs.promises.open(import.meta.filename)];
  const methods = [
    'read',
    'write',
    'readFile',
    'writeFile',
    'appendFile',
    'stat',
    'truncate',
    'chmod',
    'chown',
    'utimes',
    'sync',
    'datasync',
    'close',
  ];
  const [ours, real] = await Promise.all(
    handles.map(async (handle) => {
      await handle[Symbol.asyncDispose]();
      return Promise.all([
        handle.fd,
        ...methods.map((name) => handle[name]().catch((error) => [error.message, { ...error }])),
      ]);
    }),
  );
  expect(ours).toEqual(real);
  expect(ops()).toEqual(['open', 'close']);
});
