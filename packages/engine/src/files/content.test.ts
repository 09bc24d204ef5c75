import { O_APPEND, O_CREAT, O_RDWR, O_WRONLY } from '@cairnfs/core';
import * as fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { FANOUT, PAGE_BYTES } from '../format/records.ts';
import { openEngine } from '../open.ts';
import { append, check, pattern, readBytes, remove, storedEntries, Tap, write } from '../testing/rig.ts';

/** A sparse file as the list of what was done to it. */
class Model {
  size = 0;
  writes = [];

  write(at, data) {
    if (data.length === 0) return;
    this.writes.push([at, data]);
    this.size = Math.max(this.size, at + data.length);
  }

  truncate(size) {
    this.writes = this.writes.map(([at, data]) => [at, data.subarray(0, Math.max(0, size - at))]);
    this.size = size;
  }

  read(start, length) {
    const result = Buffer.alloc(Math.max(0, Math.min(length, this.size - start)));
    for (const [at, data] of this.writes) {
      if (at >= start + result.length || at + data.length <= start) continue;
      result.set(data.subarray(Math.max(0, start - at), start + result.length - at), Math.max(0, at - start));
    }
    return result;
  }
}

// Places where the page tree gains a level, and the far end of the largest file.
const LANDMARKS = [0, 0, 0, 1, 2, 3, 4].map((height) => (height ? PAGE_BYTES * FANOUT ** height : 0));
LANDMARKS.push(2 ** 53 - 64 * PAGE_BYTES);
const nudge = fc.constantFrom(0, 0, -1, 1, 777);
const offset = fc
  .tuple(fc.constantFrom(...LANDMARKS), fc.integer({ min: -2, max: 3 }), nudge)
  .map(([mark, pages, bytes]) => Math.max(0, mark + pages * PAGE_BYTES + bytes));
const length = fc.tuple(fc.nat(4), nudge).map(([pages, bytes]) => Math.max(0, pages * PAGE_BYTES + bytes));
const step = fc.record({
  kind: fc.constantFrom('write', 'write', 'write', 'staged', 'truncate', 'copy', 'reclaim'),
  file: fc.nat(2),
  at: offset,
  length,
});

async function expectContent(engine, fd, model) {
  expect((await engine.call({ op: 'stat', file: fd, follow: true })).size).toBe(model.size);
  for (const mark of new Set(LANDMARKS)) {
    const position = Math.max(0, mark - 3 * PAGE_BYTES - 5);
    const data = await engine.call({ op: 'read', fd, position, length: 12 * PAGE_BYTES });
    expect(model.read(position, 12 * PAGE_BYTES).equals(data), `at ${position}`).toBe(true);
  }
}

async function writeStaged(engine, fd, at, data) {
  const staged = await engine.call({ op: 'stage' });
  await engine.call({ op: 'write', fd: staged, data, position: null });
  await engine.call({ op: 'truncate', file: fd, length: at });
  const appender = { op: 'writeFile', data: staged, flags: O_WRONLY | O_APPEND, mode: 0, flush: false };
  return { appender, close: () => engine.call({ op: 'close', fd: staged }) };
}

test('sparse files that share pages read as a model does, and leave nothing behind', async () => {
  vi.useFakeTimers();
  const property = fc.asyncProperty(fc.array(step, { minLength: 8, maxLength: 25 }), async (steps) => {
    const store = new Tap();
    const engine = await openEngine(store);
    const paths = ['/a', '/b', '/c'];
    const fds = await Promise.all(
      paths.map((path) => engine.call({ op: 'open', path, flags: O_RDWR | O_CREAT, mode: 0o666 })),
    );
    const models = paths.map(() => new Model());
    for (const [index, { kind, file, at, length: count }] of steps.entries()) {
      const [fd, model, other] = [fds[file], models[file], (file + 1) % 3];
      if (kind === 'write') {
        await engine.call({ op: 'write', fd, position: at, data: pattern(count, index) });
      } else if (kind === 'staged') {
        const { appender, close } = await writeStaged(engine, fd, at, pattern(count, index));
        await engine.call({ ...appender, file: paths[file] });
        await close();
      } else if (kind === 'truncate') {
        await engine.call({ op: 'truncate', file: fd, length: at });
      } else if (kind === 'copy') {
        await engine.call({ op: 'copyFile', path: paths[file], dest: paths[other], mode: 0 });
        Object.assign(models[other], { size: model.size, writes: [...model.writes] });
      } else {
        await vi.advanceTimersByTimeAsync(2000);
      }
      if (kind === 'truncate' || kind === 'staged') model.truncate(at);
      if (kind === 'write' || kind === 'staged') model.write(at, pattern(count, index));
    }
    expect((await check(engine)).problems).toEqual([]);
    await vi.advanceTimersByTimeAsync(2000);
    for (const [file, fd] of fds.entries()) {
      await expectContent(engine, fd, models[file]);
      await engine.call({ op: 'close', fd });
      await remove(engine, paths[file]);
      await vi.advanceTimersByTimeAsync(2000);
    }
    expect(await engine.call({ op: 'statfs', path: '/' })).toMatchObject({ files: 1, free: Number.MAX_SAFE_INTEGER });
    await engine.close();
    expect([...(await storedEntries(store)).keys()].filter((key) => key[0] !== 'h')).toEqual(['i00000000001']);
  });
  await fc.assert(property, { seed: 1, numRuns: 150 }).finally(() => vi.useRealTimers());
}, 60_000);

test('a file ends at 2^53 - 1 bytes', async () => {
  const engine = await openEngine(new Tap());
  const fd = await engine.call({ op: 'open', path: '/f', flags: O_RDWR | O_CREAT, mode: 0o666 });
  const put = (position) => engine.call({ op: 'write', fd, position, data: Uint8Array.of(7) });
  await put(2 ** 53 - 2);
  await expect(put(2 ** 53 - 1)).rejects.toMatchObject({ code: 'EFBIG' });
  expect([...(await engine.call({ op: 'read', fd, position: 2 ** 53 - 3, length: 9 }))]).toEqual([0, 7]);
  await expect(readBytes(engine, '/f')).rejects.toMatchObject({ code: 'ERR_FS_FILE_TOO_LARGE' });
});

test('a read, a patch, an append and a copy cost what they touch', async () => {
  const store = new Tap();
  const writer = await openEngine(store);
  await write(writer, '/big', pattern(12 * 1024 * 1024, 1));
  await writer.close();
  const engine = await openEngine(store);
  const fd = await engine.call({ op: 'open', path: '/big', flags: O_RDWR, mode: 0 });
  for (const action of [
    () => engine.call({ op: 'read', fd, position: 5_000_000, length: 100 }),
    () => engine.call({ op: 'write', fd, position: 9_000_000, data: pattern(100, 2) }),
    () => append(engine, '/big', 'more'),
    () => engine.call({ op: 'copyFile', path: '/big', dest: '/copy', mode: 0 }),
  ]) {
    const { bytesRead, bytesWritten } = await store.measure(action);
    expect(Math.max(bytesRead, bytesWritten)).toBeLessThan(2 * PAGE_BYTES);
  }
});
