import { fsError } from '@cairnfs/core';
import { MemoryStore } from '@cairnfs/store';
import { expect, test, vi } from 'vitest';
import { openEngine } from '../open.ts';
import { localEnvironment } from '../tabs/local.ts';
import {
  append,
  check,
  mkdir,
  pattern,
  read,
  readBytes,
  remove,
  storedEntries,
  tamper,
  Tap,
  write,
} from '../testing/rig.ts';
import { LOG_LIMITS } from './journal.ts';

const range = (length) => Array.from({ length }, (_, index) => index);
/** An environment that shares no lock and no hint with the others. */
const apart = () => ({ ...localEnvironment(), locks: undefined, openChannel: () => undefined });

async function pair(options = {}) {
  const store = new Tap();
  const other = await openEngine(store.inner, { environment: apart() });
  await write(other, '/f', '0');
  return { store, other, engine: await openEngine(store, options) };
}

test('a call that was reserving ids when the store failed takes in what was committed meanwhile', async () => {
  const { store, other, engine } = await pair();
  store.intercept = async (_, apply) => {
    store.intercept = undefined;
    await apply();
    await append(other, '/f', 'B');
    throw fsError('EIO');
  };
  await append(engine, '/f', 'A');
  expect(await read(other, '/f')).toBe('0BA');
});

test('a cache is not trusted after a commit whose outcome stayed unknown', async () => {
  const { store, engine } = await pair({ environment: { ...localEnvironment(), leases: true } });
  await write(engine, '/f', 'old');
  const reading = vi.spyOn(store, 'read');
  store.intercept = async (_, apply) => {
    await apply();
    reading.mockRejectedValue(fsError('EIO'));
    throw fsError('EIO');
  };
  await expect(write(engine, '/f', 'new')).rejects.toThrow(/may or may not/);
  reading.mockRestore();
  expect(await read(engine, '/f')).toBe('new');
});

test('an engine that had read a journal entry forgets it when a repair passes over it', async () => {
  const { store, other, engine } = await pair();
  await write(other, '/f', pattern(40_000, 1));
  await tamper(
    store,
    [...(await storedEntries(store)).keys()].findLast((key) => key[0] === 'j'),
    Uint8Array.of(1),
  );
  expect((await check(engine, true)).ok).toBe(true);
  await append(other, '/f', '+');
  expect([await read(engine, '/f'), (await check(engine)).problems]).toEqual(['0+', []]);
});

test('a long read is not begun again for commits that do not touch it', async () => {
  const { store, other, engine } = await pair();
  await write(other, '/large', pattern(50 * 2 ** 20, 1));
  const plain = store.read.bind(store);
  store.read = (queries) => append(other, '/f', 'x').then(() => plain(queries));
  expect((await store.measure(() => readBytes(engine, '/large'))).bytesRead).toBeLessThan(51 * 2 ** 20);
});

test('the log stays within its size when many calls write little', async () => {
  const store = new MemoryStore();
  const engine = await openEngine(store, { limits: { ...LOG_LIMITS, journalBytes: 512 * 1024 } });
  const path = `/${'x'.repeat(200)}`;
  for (let round = 0; round < 10; round++) await Promise.all(range(1000).map(() => write(engine, path, 'x')));
  expect(Buffer.concat([...(await storedEntries(store)).values()]).length).toBeLessThan(2 ** 20);
});

test('reclaiming catches up with a writer that keeps making garbage', async () => {
  const { engine } = await pair();
  const churn = () => Promise.all(range(600).flatMap((n) => [write(engine, `/${n}`, ''), remove(engine, `/${n}`)]));
  await churn();
  const state = { usage: undefined };
  void engine.call({ op: 'usage' }).then((usage) => (state.usage = usage));
  for (let round = 0; round < 6 && !state.usage; round++) await churn();
  expect(state.usage).toBeDefined();
});

test('work that computes for long under the lease says so', async () => {
  const clock = { ms: 0 };
  const post = vi.fn();
  const environment = { ...localEnvironment(), now: () => clock.ms, openChannel: () => ({ post, close() {} }) };
  const { engine } = await pair({ environment });
  await mkdir(engine, '/d');
  environment.now = () => (clock.ms += 100);
  await Promise.all(range(1000).map((n) => write(engine, `/d/${n}`, '')));
  expect(post).toHaveBeenCalledWith('busy');
});

test('a watcher that starts on a busy engine misses nothing that others commit meanwhile', async () => {
  const { store, other, engine } = await pair();
  const gate = Promise.withResolvers();
  store.intercept = (_, apply) => gate.promise.then(apply);
  const writing = write(engine, '/own', '');
  const heard = [];
  engine.watch((changes) => heard.push(...changes.map(({ path }) => path)));
  await mkdir(other, '/theirs');
  gate.resolve();
  await writing;
  await engine.call({ op: 'flush' });
  expect(heard.filter((path) => path !== '/f')).toEqual(['/theirs']);
});

test('a repair that has passed over a journal entry reports in the same step, so no abort comes between', async () => {
  const { store, engine } = await pair();
  const last = [...(await storedEntries(store)).keys()].findLast((key) => key[0] === 'j');
  await tamper(store, last, Uint8Array.of(1));
  const { report } = await engine.call({ op: 'check', job: 1, repair: true, cancel: false });
  expect(report).toMatchObject({ ok: true, problems: [{ kind: 'journal' }] });
});
