/** The contract that every store has to meet, as cases that run in any test runner and in a browser. */

import type { Entry, Query, Store, Write } from '../store.ts';

/** `open` gives a new connection to one store, which is empty at first. */
type Case = (open: () => Store) => Promise<void>;

const entry = (key: string, ...bytes: number[]): Entry => [key, Uint8Array.from(bytes)];
const EVERYTHING = { from: '\0', to: '\uffff' };

function same(actual: unknown, expected: unknown): void {
  const [a, b] = [JSON.stringify(actual), JSON.stringify(expected)];
  if (a !== b) throw new Error(`expected ${b}, got ${a}`);
}

/** A write that moves the head from `from` to `to`. */
function move(from: string | undefined, to: string, changes: Partial<Write['changes']> = {}): Write {
  const deletes = [...(changes.deletes ?? []), 'claim'];
  return { head: from, claim: entry('claim'), changes: { clears: [], puts: [], ...changes, deletes, head: to } };
}

async function ask(store: Store, query: Query): Promise<(string | number)[][]> {
  return (await store.read([query])).entries[0]!.map(([key, value]) => [key, ...value]);
}

export const storeContract: Record<string, Case> = {
  async 'starts with no head and no records'(open) {
    same(await open().read([EVERYTHING, { key: 'a' }]), { entries: [[], []] });
  },

  async 'shows a write to every connection'(open) {
    same(await open().write({ ...move(undefined, 'one', { puts: [entry('a', 1, 2)] }), strict: true }), true);
    same((await open().read([])).head, 'one');
    same(await ask(open(), { key: 'a' }), [['a', 1, 2]]);
  },

  async 'reads a range in order of code units, without its end, up to a limit'(open) {
    const store = open();
    const keys = ['b', 'a\u{1f600}', 'a\ufb00', 'a', '__proto__', 'c', 'a\udc80'];
    await store.write(move(undefined, 'one', { puts: keys.map((key) => entry(key, 0)) }));
    const found = async (query: Query): Promise<unknown[]> => (await ask(store, query)).map(([key]) => key);
    same(await found(EVERYTHING), keys.toSorted());
    same(await found({ from: 'a', to: 'b' }), ['a', 'a\u{1f600}', 'a\udc80', 'a\ufb00']);
    same(await found({ from: 'a\ufb00', to: 'z', limit: 2 }), ['a\ufb00', 'b']);
    same(await found({ from: 'b', to: 'b' }), []);
  },

  async 'keeps thousands of keys in order through inserts and deletes'(open) {
    const store = open();
    const keys = Array.from({ length: 3000 }, (_, index) => `k${(index * 7919) % 3000}`);
    await store.write(move(undefined, 'one', { puts: keys.map((key) => entry(key, 0)) }));
    await store.write(move('one', 'two', { clears: [{ from: 'k1', to: 'k25' }], deletes: ['k7'] }));
    const left = keys.filter((key) => (key < 'k1' || key >= 'k25') && key !== 'k7');
    same(
      (await ask(store, EVERYTHING)).map(([key]) => key),
      left.toSorted(),
    );
  },

  async 'reads part of a value, small or large'(open) {
    const store = open();
    const large = Uint8Array.from({ length: 300_000 }, (_, index) => index % 251);
    await store.write(move(undefined, 'one', { puts: [entry('small', 1, 2, 3, 4), ['large', large]] }));
    same(await ask(store, { key: 'small', start: 1, end: 3 }), [['small', 2, 3]]);
    same(await ask(store, { key: 'large', start: 299_998, end: 400_000 }), [['large', ...large.slice(-2)]]);
    same((await ask(store, { from: 'l', to: 'm' }))[0]!.length, 300_001);
  },

  async 'shares no bytes with its caller'(open) {
    const store = open();
    const buffer = Uint8Array.of(1, 2, 3, 4);
    await store.write(move(undefined, 'one', { puts: [['view', buffer.subarray(1, 3)]] }));
    buffer.fill(0);
    (await store.read([{ key: 'view' }])).entries[0]![0]![1].fill(9);
    same(await ask(store, { key: 'view' }), [['view', 2, 3]]);
  },

  async 'clears, then deletes, then puts'(open) {
    const store = open();
    await store.write(move(undefined, 'one', { puts: [entry('a', 1), entry('b', 1), entry('c', 1), entry('d', 1)] }));
    await store.write(move('one', 'two', { clears: [{ from: 'a', to: 'c' }], deletes: ['d'], puts: [entry('a', 2)] }));
    same(await ask(store, EVERYTHING), [
      ['a', 2],
      ['c', 1],
    ]);
  },

  async 'changes nothing under another head'(open) {
    const store = open();
    await store.write(move(undefined, 'one', { puts: [entry('a', 1)] }));
    for (const head of [undefined, 'zero']) {
      same(await store.write(move(head, 'two', { deletes: ['a'], puts: [entry('b', 2)] })), false);
    }
    same((await store.read([])).head, 'one');
    same(await ask(store, EVERYTHING), [['a', 1]]);
    same(await store.write({ head: 'zero', claim: entry('x', 1) }), false);
  },

  async 'changes nothing when the claim is taken'(open) {
    const store = open();
    await store.write(move(undefined, 'one'));
    same(await store.write({ head: 'one', claim: entry('claim', 1) }), true);
    same(await store.write({ head: 'one', claim: entry('claim', 2) }), false);
    same(await store.write(move('one', 'two', { puts: [entry('b', 2)] })), false);
    same((await store.read([])).head, 'one');
    same(await ask(store, EVERYTHING), [['claim', 1]]);
  },

  async 'reads values of every size, straight after they were written'(open) {
    const store = open();
    const puts = [60, 70, 100, 127, 128, 300].map((size): Entry => [
      `k${size}`,
      new Uint8Array(size * 1024).fill(size),
    ]);
    await store.write(move(undefined, 'one', { puts }));
    for (let round = 0; round < 10; round++) {
      for (const [key, value] of puts) {
        const { entries } = await store.read([{ key }, { from: key, to: `${key}\0` }]);
        for (const [, found] of entries.map((answer) => answer[0]!)) {
          same([found.length, found.at(-1)], [value.length, value.at(-1)]);
        }
      }
    }
  },

  async 'lets one of several racing writers win'(open) {
    await open().write(move(undefined, 'one'));
    const claims = await Promise.all([1, 2, 3].map((id) => open().write({ head: 'one', claim: entry('x', id) })));
    const moves = await Promise.all([1, 2, 3].map((id) => open().write(move('one', `head ${id}`))));
    same([claims.filter(Boolean).length, moves.filter(Boolean).length], [1, 1]);
    same(await ask(open(), { key: 'x' }), [['x', claims.indexOf(true) + 1]]);
    same((await open().read([])).head, `head ${moves.indexOf(true) + 1}`);
  },
};
