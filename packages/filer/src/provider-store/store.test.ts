import { expect, test } from 'vitest';
import { encodeNode } from './nodes.ts';
import { ProviderStore } from './store.ts';

const ROOT = { format: 1, head: null, top: 'node', loose: [], stamp: '' };
const LEAF = { isLeaf: true, items: [['a', Uint8Array.of(1)]] };

function readFrom(root, node) {
  const context = {
    getObject: (_key, done) => done(null, root),
    getBuffer: (_key, done) => done(null, encodeNode(node)),
  };
  return new ProviderStore({ getReadOnlyContext: () => context }, 'damaged').read([{ key: 'a' }]);
}

test('reads sound records', async () => {
  expect((await readFrom(ROOT, LEAF)).entries).toEqual([LEAF.items]);
});

test.each([
  ['a head that is no string', { ...ROOT, head: 1 }, LEAF],
  ['a loose key that is no string', { ...ROOT, loose: [1] }, LEAF],
  ['a key that is no string', ROOT, { isLeaf: true, items: [[null, Uint8Array.of(1)]] }],
  ['a node of no kind', ROOT, { isLeaf: null, items: [] }],
])('%s is EIO', async (_title, root, node) => {
  await expect(readFrom(root, node)).rejects.toMatchObject({ code: 'EIO' });
});
