import { test } from 'vitest';
import { MemoryStore } from './memory.ts';
import { storeContract } from './testing/contract.ts';

test.for(Object.keys(storeContract))('the memory store %s', async (name) => {
  const store = new MemoryStore();
  await storeContract[name](() => store);
});
