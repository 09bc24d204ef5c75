/** The primitives that an encrypted volume uses, and their keys, which come from its data key. */

import type { Bytes } from '@cairnfs/core';

export const NONCE_BYTES = 12;
export const TAG_BYTES = 16;

/** AES-256-GCM and HMAC-SHA-256, under two keys. */
export interface Cipher {
  encrypt(nonce: Bytes, plain: Bytes, additional: Bytes): Promise<Bytes>;
  /** Gives nothing unless the tag is right. */
  decrypt(nonce: Bytes, sealed: Bytes, additional: Bytes): Promise<Bytes | undefined>;
  sign(message: Bytes): Promise<Bytes>;
}

const bytesOf = (buffer: ArrayBuffer): Bytes => new Uint8Array(buffer);

/** WebCrypto's word for a wrong tag. Any other failure says nothing about the data, and must not pass for damage. */
export function unlessForged(error: unknown): undefined {
  if ((error as Partial<Error>).name !== 'OperationError') throw error;
}

export async function cipherOf(dataKey: CryptoKey): Promise<Cipher> {
  const { subtle } = crypto;
  const derive = (
    purpose: string,
    algorithm: AesKeyGenParams | HmacKeyGenParams,
    usages: KeyUsage[],
  ): Promise<CryptoKey> => {
    const info = new TextEncoder().encode(`cairnfs ${purpose}`);
    return subtle.deriveKey(
      { name: 'HKDF', hash: 'SHA-256', salt: new Uint8Array(), info },
      dataKey,
      algorithm,
      false,
      usages,
    );
  };
  const [records, names] = await Promise.all([
    derive('records', { name: 'AES-GCM', length: 256 }, ['encrypt', 'decrypt']),
    derive('names', { name: 'HMAC', hash: 'SHA-256', length: 256 }, ['sign']),
  ]);
  return {
    encrypt: (iv, plain, additionalData) =>
      subtle.encrypt({ name: 'AES-GCM', iv, additionalData }, records, plain).then(bytesOf),
    decrypt: (iv, sealed, additionalData) =>
      subtle.decrypt({ name: 'AES-GCM', iv, additionalData }, records, sealed).then(bytesOf, unlessForged),
    sign: (message) => subtle.sign('HMAC', names, message).then(bytesOf),
  };
}

export const toBase64 = (bytes: Uint8Array): string => btoa(String.fromCharCode(...bytes));
export const fromBase64 = (text: string): Bytes => Uint8Array.from(atob(text), (unit) => unit.charCodeAt(0));
export const randomBytes = (length: number): Bytes => crypto.getRandomValues(new Uint8Array(length));
