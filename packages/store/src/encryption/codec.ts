/**
 * The codec of an encrypted volume. Every value is sealed. In a key, the name is replaced by a keyed hash of the
 * whole key, and goes in front of the value instead, padded so that its length shows only roughly.
 */

import { type Bytes, nameFromBytes, nameToBytes } from '@cairnfs/core';
import { type Answers, type Codec, type Entry, NAMELESS, type Query, type Store, type Write } from '../store.ts';
import { CHUNK_BYTES, seal, SEALED_BYTES, unseal } from './chunks.ts';
import { type Cipher, toBase64 } from './cipher.ts';

export const ENCRYPTED = 'aes-gcm';

const HASH_BYTES = 18;
const NAME_STEP = 32;
/** A name is mostly hashed twice within moments: to look for it, and to store it. */
const KEPT_HASHES = 16_384;

/** Where a key's name starts, if it has one. */
const nameAt = (key: string): number => {
  const start = key.indexOf('/') + 1;
  return start < key.length ? start : 0;
};

const paddedLength = (nameBytes: number): number => Math.ceil((1 + nameBytes) / NAME_STEP) * NAME_STEP;

function withName(name: string, value: Bytes): Bytes {
  const bytes = nameToBytes(name);
  const both = new Uint8Array(paddedLength(bytes.length) + value.length);
  both[0] = bytes.length;
  both.set(bytes, 1);
  both.set(value, paddedLength(bytes.length));
  return both;
}

/** The chunks that hold the bytes which a query asks for. */
function chunksOf({ start = 0, end = Infinity }: { start?: number; end?: number }): [first: number, count: number] {
  const first = Math.floor(start / CHUNK_BYTES);
  return [first, Math.max(1, Math.ceil(end / CHUNK_BYTES) - first)];
}

class EncryptedStore implements Store {
  readonly room: Store['room'];
  readonly #inner: Store;
  readonly #cipher: Cipher;
  readonly #hashes = new Map<string, Promise<string>>();

  constructor(inner: Store, cipher: Cipher) {
    this.room = inner.room;
    this.#inner = inner;
    this.#cipher = cipher;
  }

  async read(queries: readonly Query[]): Promise<Answers> {
    const { head, entries } = await this.#inner.read(await Promise.all(queries.map((query) => this.#ask(query))));
    const opened = entries.map((found, at) => Promise.all(found.map((entry) => this.#open(entry, queries[at]!))));
    return { head, entries: await Promise.all(opened) };
  }

  async write({ claim, changes, ...rest }: Write): Promise<boolean> {
    const [sealedClaim, puts, deletes] = await Promise.all([
      this.#seal(claim),
      Promise.all(changes?.puts.map((entry) => this.#seal(entry)) ?? []),
      Promise.all(changes?.deletes.map((key) => this.#storedKey(key)) ?? []),
    ]);
    return this.#inner.write({
      ...rest,
      claim: sealedClaim,
      ...(changes && { changes: { ...changes, puts, deletes } }),
    });
  }

  onDisconnect(listener: () => void): () => void {
    return this.#inner.onDisconnect?.(listener) ?? (() => {});
  }

  close(): void {
    this.#inner.close();
  }

  async #storedKey(key: string): Promise<string> {
    const at = nameAt(key);
    if (at === 0) return key;
    if (key[at] === NAMELESS) return key.slice(0, at) + key.slice(at + 1);
    let hash = this.#hashes.get(key);
    if (!hash) {
      if (this.#hashes.size === KEPT_HASHES) this.#hashes.clear();
      hash = this.#cipher.sign(nameToBytes(key)).then((mac) => toBase64(mac.subarray(0, HASH_BYTES)));
      hash.catch(() => this.#hashes.delete(key));
      this.#hashes.set(key, hash);
    }
    return key.slice(0, at) + (await hash);
  }

  async #seal([key, value]: Entry): Promise<Entry> {
    const at = nameAt(key);
    const stored = await this.#storedKey(key);
    return [stored, await seal(this.#cipher, stored, at > 0 ? withName(key.slice(at), value) : value)];
  }

  async #ask(query: Query): Promise<Query> {
    if (!('key' in query)) {
      const { from } = query;
      return from.endsWith('\0') ? { ...query, from: `${await this.#storedKey(from.slice(0, -1))}\0` } : query;
    }
    if (nameAt(query.key) > 0 || query.end === undefined) return { key: await this.#storedKey(query.key) };
    const [first, count] = chunksOf(query);
    // One byte more shows whether the last of them ends the value.
    return { key: query.key, start: first * SEALED_BYTES, end: (first + count) * SEALED_BYTES + 1 };
  }

  async #open([stored, sealed]: Entry, query: Query): Promise<Entry> {
    const at = nameAt(stored);
    const { start = 0, end } = 'key' in query ? query : {};
    const [first, count] = at > 0 || end === undefined ? [0, Infinity] : chunksOf({ start, end });
    let value = await unseal(this.#cipher, stored, sealed, first, count);
    let key = 'key' in query ? query.key : stored;
    if (at > 0) {
      const length = value[0] ?? 0;
      const name = length > 0 ? nameFromBytes(value.subarray(1, 1 + length)) : NAMELESS + stored.slice(at);
      if (!('key' in query)) key = stored.slice(0, at) + name;
      value = value.subarray(paddedLength(length));
    }
    const skipped = first * CHUNK_BYTES;
    return [key, value.subarray(start - skipped, end === undefined ? end : end - skipped)];
  }
}

export function encryptedCodec(cipher: Cipher): Codec {
  return { name: ENCRYPTED, wrap: (store) => new EncryptedStore(store, cipher) };
}
