import { createDecipheriv, createHmac, hkdfSync, pbkdf2Sync } from 'node:crypto';
import { expect, test } from 'vitest';
import { MemoryStore } from '../memory.ts';
import { storeContract } from '../testing/contract.ts';
import { CHUNK_BYTES, SEALED_BYTES } from './chunks.ts';
import { encryptedCodec } from './codec.ts';
import { newKeyring } from './lock.ts';

const keyring = await newKeyring();
const codec = encryptedCodec(keyring.cipher);

test.for(Object.keys(storeContract))('an encrypted store %s', async (name) => {
  const store = new MemoryStore();
  await storeContract[name](() => codec.wrap(store));
});

async function storeOf(key, value) {
  const raw = new MemoryStore();
  await codec.wrap(raw).write({ head: undefined, claim: [key, value] });
  return { raw, stored: (await raw.read([{ from: 'a', to: 'z' }])).entries[0][0] };
}

test('any part of a value reads as it was written, around every edge of a chunk', async () => {
  for (const length of [0, CHUNK_BYTES, 2 * CHUNK_BYTES, 2 * CHUNK_BYTES + 1]) {
    const value = Uint8Array.from({ length }, (_, at) => 1 + (at % 251));
    const store = codec.wrap((await storeOf('b', value)).raw);
    const edges = [0, 1, CHUNK_BYTES - 1, CHUNK_BYTES, CHUNK_BYTES + 1, 2 * CHUNK_BYTES, 3 * CHUNK_BYTES];
    const queries = edges.flatMap((start) =>
      edges.filter((end) => end >= start).map((end) => ({ key: 'b', start, end })),
    );
    const { entries } = await store.read(queries);
    for (const [at, { start, end }] of queries.entries()) {
      expect(Buffer.compare(entries[at][0][1], value.subarray(start, end)), `${length} ${start} ${end}`).toBe(0);
    }
  }
});

test('chunks that change places, or a value that is cut at the end of one, give none of their bytes', async () => {
  const { stored } = await storeOf('b', new Uint8Array(3 * CHUNK_BYTES).fill(1));
  const [first, second, third] = [0, 1, 2].map((at) => stored[1].subarray(at * SEALED_BYTES, (at + 1) * SEALED_BYTES));
  const firstBytes = async (...chunks) => {
    const raw = new MemoryStore();
    await raw.write({ head: undefined, claim: ['b', Uint8Array.from(Buffer.concat(chunks))] });
    const [[[, value]]] = (await codec.wrap(raw).read([{ key: 'b' }])).entries;
    return chunks.map((_, at) => value[at * CHUNK_BYTES]);
  };
  expect(await firstBytes(first, second, third)).toEqual([1, 1, 1]);
  expect(await firstBytes(second, first, third)).toEqual([0, 0, 1]);
  expect(await firstBytes(first, second)).toEqual([1, 0]);
});

function decrypt(key, nonce, sealed, additional = '') {
  const decipher = createDecipheriv('aes-256-gcm', key, nonce).setAAD(Buffer.from(additional));
  decipher.setAuthTag(sealed.subarray(-16));
  return Buffer.concat([decipher.update(sealed.subarray(0, -16)), decipher.final()]);
}

test('OpenSSL opens a record from the passphrase, by the documented steps alone', async () => {
  const lock = await keyring.lockWith('cafe\u0301');
  const { stored } = await storeOf('d1/name', Uint8Array.of(7, 8));
  const [salt, nonce, wrapped] = [lock.salt, lock.nonce, lock.wrapped].map((text) => Buffer.from(text, 'base64'));
  expect(lock.rounds).toBe(600_000);
  const dataKey = decrypt(pbkdf2Sync('["caf\u00e9"]', salt, lock.rounds, 32, 'sha256'), nonce, wrapped);
  const [records, names] = ['records', 'names'].map((use) =>
    Buffer.from(hkdfSync('sha256', dataKey, '', `cairnfs ${use}`, 32)),
  );
  const key = `d1/${createHmac('sha256', names).update('d1/name').digest().toString('base64', 0, 18)}`;
  expect(stored[0]).toBe(key);
  const plain = decrypt(records, stored[1].subarray(0, 12), stored[1].subarray(12), `0.${key}`);
  expect(plain.toString('latin1')).toBe(`${'\x04name'.padEnd(32, '\0')}\x07\x08`);
});

test('the cipher is never given an empty input', async () => {
  const lengths = [];
  const store = encryptedCodec({
    ...keyring.cipher,
    encrypt: (nonce, plain, additional) => (
      lengths.push(plain.length),
      keyring.cipher.encrypt(nonce, plain, additional)
    ),
  }).wrap(new MemoryStore());
  const changes = { clears: [], deletes: [], puts: [['b', new Uint8Array(CHUNK_BYTES)]], head: 'one' };
  await store.write({ head: undefined, claim: ['j', new Uint8Array()], changes });
  expect(lengths).toEqual([CHUNK_BYTES]);
  expect((await store.read([{ key: 'j' }])).entries).toEqual([[['j', new Uint8Array()]]]);
});
