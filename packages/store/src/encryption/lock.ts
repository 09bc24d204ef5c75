/**
 * A volume's data key is random and never changes. Its lock, which is in the head, holds it wrapped by the user's
 * key. So another user key needs only another lock.
 */

import { type Bytes, type DataKey, fsError, type VolumeKey } from '@cairnfs/core';
import { type Cipher, cipherOf, fromBase64, NONCE_BYTES, randomBytes, toBase64, unlessForged } from './cipher.ts';

const ROUNDS = 600_000;
/** A lock that asks for more is damaged, and would keep the opening busy for minutes. */
const MAX_ROUNDS = 100 * ROUNDS;
const KEY_BYTES = 32;
const AES = { name: 'AES-GCM', length: 256 };
/** WebCrypto wraps keys and not bytes, so the data key travels as one of these. */
const CARRIER = { name: 'HMAC', hash: 'SHA-256' };

/** The bytes are in base64. */
export interface Lock {
  /** For PBKDF2-SHA-256, and the salt for HKDF too. A key that is used as it is needs neither. */
  readonly rounds: number;
  readonly salt: string;
  readonly nonce: string;
  readonly wrapped: string;
  /** A hash under the data key, which tells whether a data key that was handed over is this volume's. */
  readonly check: string;
}

export interface Keyring {
  readonly cipher: Cipher;
  /** It cannot be exported. */
  readonly dataKey: CryptoKey;
  lockWith(key: VolumeKey): Promise<Lock>;
}

/** The same text in any normal form gives the same bytes, and no pair gives those of another or of a single one. */
const passphraseBytes = (key: string | readonly string[]): Bytes =>
  new TextEncoder().encode(JSON.stringify([key].flat().map((each) => each.normalize('NFKC'))));

async function wrappingKey(key: VolumeKey, salt: Bytes, iterations: number): Promise<CryptoKey> {
  const { subtle } = crypto;
  const usages: KeyUsage[] = ['encrypt', 'decrypt'];
  if (key instanceof Uint8Array) return subtle.importKey('raw', key as Bytes, AES, false, usages);
  const base =
    key instanceof CryptoKey
      ? key
      : await subtle.importKey('raw', passphraseBytes(key), 'PBKDF2', false, ['deriveKey']);
  const { name } = base.algorithm;
  if (name !== 'PBKDF2' && name !== 'HKDF') return base;
  return subtle.deriveKey(
    { name, hash: 'SHA-256', salt, iterations, info: new Uint8Array() },
    base,
    AES,
    false,
    usages,
  );
}

async function wrap(key: CryptoKey, iv: Bytes, secret: Bytes): Promise<Bytes> {
  const { subtle } = crypto;
  const how = { name: key.algorithm.name, iv };
  if (key.usages.includes('encrypt') && key.usages.includes('decrypt'))
    return new Uint8Array(await subtle.encrypt(how, key, secret));
  return new Uint8Array(
    await subtle.wrapKey('raw', await subtle.importKey('raw', secret, CARRIER, true, ['sign']), key, how),
  );
}

async function unwrap(key: CryptoKey, iv: Bytes, wrapped: Bytes): Promise<Bytes> {
  const { subtle } = crypto;
  const how = { name: key.algorithm.name, iv };
  if (key.usages.includes('decrypt')) return new Uint8Array(await subtle.decrypt(how, key, wrapped));
  return new Uint8Array(
    await subtle.exportKey('raw', await subtle.unwrapKey('raw', wrapped, key, how, CARRIER, true, ['sign'])),
  );
}

const checkOf = async (cipher: Cipher): Promise<string> => toBase64(await cipher.sign(new Uint8Array(1)));

async function keyringOf(secret: Bytes | CryptoKey): Promise<Keyring> {
  const isHandedOver = secret instanceof CryptoKey;
  const dataKey = isHandedOver ? secret : await crypto.subtle.importKey('raw', secret, 'HKDF', false, ['deriveKey']);
  const cipher = await cipherOf(dataKey);
  async function lockWith(key: VolumeKey): Promise<Lock> {
    if (isHandedOver) throw fsError('EPERM', { detail: 'only a handle that was opened with the key can change it' });
    const [salt, nonce] = [randomBytes(16), randomBytes(NONCE_BYTES)];
    const wrapped = await wrap(await wrappingKey(key, salt, ROUNDS), nonce, secret);
    return {
      rounds: ROUNDS,
      salt: toBase64(salt),
      nonce: toBase64(nonce),
      wrapped: toBase64(wrapped),
      check: await checkOf(cipher),
    };
  }
  return { cipher, dataKey, lockWith };
}

export const newKeyring = (): Promise<Keyring> => keyringOf(randomBytes(KEY_BYTES));

function decodeLock(stored: unknown): { rounds: number; salt: Bytes; nonce: Bytes; wrapped: Bytes; check: unknown } {
  try {
    const { rounds, salt, nonce, wrapped, check } = stored as Lock;
    if (!Number.isInteger(rounds) || rounds < 1 || rounds > MAX_ROUNDS) throw new RangeError();
    return { rounds, salt: fromBase64(salt), nonce: fromBase64(nonce), wrapped: fromBase64(wrapped), check };
  } catch {
    throw fsError('EIO', { detail: "the volume's lock is damaged" });
  }
}

/** It is `EKEYREJECTED` unless `key` is the one. */
export async function unlock(lock: unknown, key: VolumeKey | DataKey): Promise<Keyring> {
  const { rounds, salt, nonce, wrapped, check } = decodeLock(lock);
  const isHandedOver = typeof key === 'object' && 'dataKey' in key;
  const secret = isHandedOver
    ? key.dataKey
    : await unwrap(await wrappingKey(key, salt, rounds), nonce, wrapped).catch(unlessForged);
  const keyring = secret && (await keyringOf(secret));
  if (keyring && (!isHandedOver || (await checkOf(keyring.cipher)) === check)) return keyring;
  throw fsError('EKEYREJECTED', { detail: 'the key is not the one of this volume' });
}
