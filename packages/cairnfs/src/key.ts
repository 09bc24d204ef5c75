import { fsError, type VolumeKey } from '@cairnfs/core';

export const KEY_KINDS =
  'a passphrase, a pair of them, 32 bytes, or a CryptoKey: for AES-GCM or AES-KW with both directions among its usages, ' +
  'or for HKDF or PBKDF2 with deriveKey';

const isPassphrase = (value: unknown): value is string => typeof value === 'string' && value !== '';

function isUsable({ algorithm: { name }, usages }: CryptoKey): boolean {
  const has = (...wanted: KeyUsage[]): boolean => wanted.every((usage) => usages.includes(usage));
  if (name === 'HKDF' || name === 'PBKDF2') return has('deriveKey');
  return (name === 'AES-GCM' || name === 'AES-KW') && (has('encrypt', 'decrypt') || has('wrapKey', 'unwrapKey'));
}

/** A copy of `value`, if it is a key. No message shows a value that is not: it may be a secret that was mistyped. */
export function toKey(value: unknown): VolumeKey | undefined {
  if (!globalThis.crypto?.subtle) {
    throw fsError('ENOSYS', { detail: 'encryption needs WebCrypto, which a page has only on https or localhost' });
  }
  if (value instanceof CryptoKey) return isUsable(value) ? value : undefined;
  if (Array.isArray(value))
    return value.length === 2 && isPassphrase(value[0]) && isPassphrase(value[1]) ? [value[0], value[1]] : undefined;
  const view = value instanceof ArrayBuffer ? new Uint8Array(value) : value;
  if (!ArrayBuffer.isView(view)) return isPassphrase(value) ? value : undefined;
  return view.byteLength === 32 ? new Uint8Array(view.buffer, view.byteOffset, 32).slice() : undefined;
}
