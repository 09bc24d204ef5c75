/** What vouches for an object: the hash in its id, and the signature in a comment on the first line of its file. */

import { fsError, invalidType, invalidValue } from '@cairnfs/core';
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, hexToBytes } from '@noble/hashes/utils.js';

const SIGNATURE_LINE = /^\/\/ signature ((?:[\da-f]{2}){1,2048})\n/;
const CURVE_HASHES: Record<string, string> = { 'P-256': 'SHA-256', 'P-384': 'SHA-384', 'P-521': 'SHA-512' };

export interface Sealed {
  text: string;
  signature?: string | undefined;
}

export function hashId(text: string): string {
  return `sha256-${bytesToHex(sha256(new TextEncoder().encode(text)))}`;
}

export function isHashId(id: string): boolean {
  return /^sha256-[\da-f]{64}$/.test(id);
}

export function fileOf({ text, signature }: Sealed): string {
  return signature === undefined ? text : `// signature ${signature}\n${text}`;
}

export function unseal(file: string): Sealed {
  const [line = '', signature] = SIGNATURE_LINE.exec(file) ?? [];
  return { text: file.slice(line.length), signature };
}

export function checkHash(id: string, { text }: Sealed, path: string): void {
  if (isHashId(id) && hashId(text) !== id)
    throw fsError('EIO', { path, detail: 'the content does not match its hash' });
}

function algorithmOf(key: CryptoKey, usage: 'sign' | 'verify'): EcdsaParams | RsaPssParams {
  if (!(key instanceof CryptoKey)) throw invalidType('key', 'a CryptoKey', key);
  if (!key.usages.includes(usage)) throw invalidValue('key', `must have the usage '${usage}'`, key.usages);
  const { name, namedCurve } = key.algorithm as EcKeyAlgorithm;
  // The algorithms that need no parameter ignore it.
  return name === 'ECDSA' ? { name, hash: CURVE_HASHES[namedCurve]! } : { name, saltLength: 32 };
}

/** The id is signed too, so that one signed object cannot stand in for another. */
function messageOf(id: string, text: string): Uint8Array<ArrayBuffer> {
  return new TextEncoder().encode(`cairnfs object ${JSON.stringify(id)}\n${text}`);
}

export async function sign(id: string, text: string, key: CryptoKey): Promise<Sealed> {
  const signature = await crypto.subtle.sign(algorithmOf(key, 'sign'), key, messageOf(id, text));
  return { text, signature: bytesToHex(new Uint8Array(signature)) };
}

export async function verify(id: string, { text, signature }: Sealed, key: CryptoKey): Promise<boolean> {
  const algorithm = algorithmOf(key, 'verify');
  return signature !== undefined && crypto.subtle.verify(algorithm, key, hexToBytes(signature), messageOf(id, text));
}
