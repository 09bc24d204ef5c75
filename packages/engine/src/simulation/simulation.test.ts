import { MemoryStore, quotaFull } from '@cairnfs/store';
import { expect, onTestFinished, test, vi } from 'vitest';
import { openDeferred } from '../write-behind/deferred.ts';
import { openMirror } from '../write-behind/mirror.ts';
import { openEngine } from '../open.ts';
import { Lease } from '../tabs/lease.ts';
import { append, read } from '../testing/rig.ts';
import { CACHED, CLIENTS, DEFERRED, simulate } from './schedule.ts';
import { Tab } from './tab.ts';
import { newTally } from './tally.ts';
import { World } from './world.ts';
import { WriteBehindUser } from './write-behind.ts';

const SLOW = { timeout: 300_000 };
const QUICK_SET = 600;

/** Runs the quick set until a schedule fails in the way that is looked for, and gives that failure. */
async function firstFailure(pattern, clients) {
  for (let seed = 1; seed <= QUICK_SET; seed++) {
    const failure = await simulate(seed, newTally(), clients).then(
      () => '',
      (error) => error.message,
    );
    if (pattern.test(failure)) return failure;
  }
  return 'none';
}

async function expectCaught(pattern, clients) {
  expect(await firstFailure(pattern, clients)).toMatch(pattern);
}

test('every guarantee holds in the quick set, and every fault and path occurs in it', SLOW, async () => {
  const tally = newTally();
  for (let seed = 1; seed <= QUICK_SET; seed++) await simulate(seed, tally);
  expect(Object.keys(tally).filter((event) => tally[event] === 0)).toEqual([]);
});

test('a seed decides its whole schedule', SLOW, async () => {
  const run = async (seed) => {
    const tally = newTally();
    return JSON.stringify([await simulate(seed, tally), tally]);
  };
  for (let seed = 1; seed <= 10; seed++) expect(await run(seed)).toBe(await run(seed));
  expect(await run(1)).not.toBe(await run(2));
});

test('a deferred call may be refused, and the next one stored, in a tab that dies before either answer', () => {
  const tab = new Tab(new World(1, newTally()), 'tab');
  const user = new WriteBehindUser(tab, { call: () => new Promise(() => {}) });
  for (const [id, path] of ['/tab', '/tab/refused', '/tab/stored'].entries()) user.perform({ id, op: 'mkdir', path });
  tab.die();
  const found = [{ steps: [{ action: { id: 3, op: 'readdir', path: '/tab' }, answer: '[stored/]' }] }];
  expect(() => user.verify(found)).toThrow(/no prefix/);
  tab.storeFaults++;
  expect(() => user.verify(found)).not.toThrow();
});

/** Applies every write whatever the generation, and once the engine has written hides the commits of others. */
function withoutGenerationCheck(store) {
  let ownHead;
  return {
    close() {},
    async read(queries) {
      const { head, entries } = await store.read(queries);
      if (!ownHead) return { head, entries };
      return { head: ownHead, entries: entries.map((found) => found.filter(([key]) => key[0] !== 'j')) };
    },
    async write(write) {
      if (write.head === undefined) return store.write(write);
      for (let isApplied = false; !isApplied;) {
        const { head } = await store.read([]);
        const { clears = [], deletes = [], puts = [write.claim] } = write.changes ?? {};
        const changes = { clears, deletes: ['?', ...deletes], puts, head: write.changes?.head ?? head };
        isApplied = await store.write({ head, claim: ['?', new Uint8Array()], changes });
      }
      ownHead = write.changes?.head ?? write.head;
      return true;
    },
  };
}

test('it catches an engine with the generation check removed', SLOW, async () => {
  const open = (store, options) => openEngine(withoutGenerationCheck(store), options);
  // Alone it works, so what is caught is the missing check and not a broken store.
  const store = new MemoryStore();
  const alone = await open(store, { limits: { journalBytes: 4096, journalEntries: 2, historyBytes: 0 } });
  for (const digit of '0123456') await append(alone, '/f', digit);
  expect(await read(await openEngine(store), '/f')).toBe('0123456');
  await expectCaught(/not linearizable/, [{ open }]);
});

test('it catches an engine that trusts its cache past the deadline', SLOW, async () => {
  const spy = vi.spyOn(Lease.prototype, 'isTrusted', 'get').mockImplementation(function () {
    return this.tenure?.isConfirmed === true;
  });
  onTestFinished(() => spy.mockRestore());
  await expectCaught(/not linearizable/, [CLIENTS[0]]);
});

test('it catches an engine that lets go of a lease that it has lent to a page', SLOW, async () => {
  const spy = vi.spyOn(Lease.prototype, 'lend').mockImplementation(function () {
    return this.isTrusted ? 50 : 0;
  });
  onTestFinished(() => spy.mockRestore());
  await expectCaught(/not linearizable/, [CACHED]);
});

test('it catches an engine that reclaims what other tabs have open', SLOW, async () => {
  const open = (store, { environment, ...options }) => {
    const locks = environment.locks && { ...environment.locks, held: async () => new Set() };
    return openEngine(store, { ...options, environment: { ...environment, locks } });
  };
  await expectCaught(/failed with no fault/, [{ open }]);
});

test('it catches an engine that waits for ever for a lock', SLOW, async () => {
  const open = (store, { environment, ...options }) => {
    const { locks } = environment;
    const acquire = (name, request) => (request.how === 'steal' ? new Promise(() => {}) : locks.acquire(name, request));
    return openEngine(store, { ...options, environment: { ...environment, locks: locks && { ...locks, acquire } } });
  };
  await expectCaught(/a call hangs/, [{ open }]);
});

test('it catches a mirror whose flush does not wait', SLOW, async () => {
  const open = async (store, options) => {
    const mirror = await openMirror(store, options);
    const call = async (request) => (request.op === 'flush' ? undefined : mirror.call(request));
    return { call, watch: (listener) => mirror.watch(listener), close: () => mirror.close() };
  };
  await expectCaught(/flushed \d+ calls, but stored/, [{ open, writesBehind: true }]);
});

test('it catches a deferred handle that reads its cache without validating it', SLOW, async () => {
  const open = async (store, options) => Object.assign(await openDeferred(store, options), { prepare: undefined });
  await expectCaught(/not linearizable/, [CLIENTS[0], { ...DEFERRED, open }]);
});

test('it catches an engine that takes a rejected write for one that will never apply', SLOW, async () => {
  const open = (store, options, tab) => {
    const write = (given) => store.write(given).catch((error) => Promise.reject(tab.lateWrite ? quotaFull() : error));
    return openEngine({ read: (queries) => store.read(queries), write, close() {} }, options);
  };
  await expectCaught(/not linearizable/, [{ open }]);
});
