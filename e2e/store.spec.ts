import { storeContract } from '../packages/store/src/testing/contract.ts';
import { bundle, expect, openApp, test } from './harness/index.ts';

const contract = new URL('../packages/store/src/testing/contract.ts', import.meta.url);

test('the IndexedDB store meets the store contract', async ({ server, profile }) => {
  server.route('/contract.js', await bundle(contract, { format: 'esm' }));
  const tab = await openApp(profile, server);
  const results = await tab.evaluate(async (url) => {
    const outcomes = {};
    for (const [name, run] of Object.entries((await import(url)).storeContract)) {
      outcomes[name] = await run(() => new cairnfs.IndexedDBStore(name)).then(() => 'ok', String);
    }
    return outcomes;
  }, '/contract.js');
  expect(results).toEqual(Object.fromEntries(Object.keys(storeContract).map((name) => [name, 'ok'])));
});
