/** The algorithms of an encrypted volume in plain JavaScript, since WebCrypto answers outside the virtual clock. */

import type { Bytes } from '@cairnfs/core';
import { type Codec, encryptedCodec } from '@cairnfs/store';
import { gcm } from '@noble/ciphers/aes.js';
import { hmac } from '@noble/hashes/hmac.js';
import { sha256 } from '@noble/hashes/sha2.js';

const [RECORDS, NAMES] = [new Uint8Array(32).fill(1), new Uint8Array(32).fill(2)];

export const simulatedEncryption: Codec = encryptedCodec({
  encrypt: async (nonce, plain, additional) => gcm(RECORDS, nonce, additional).encrypt(plain) as Bytes,
  decrypt: async (nonce, sealed, additional) => gcm(RECORDS, nonce, additional).decrypt(sealed) as Bytes,
  sign: async (message) => hmac(sha256, NAMES, message) as Bytes,
});
