/** Finds the volume in a store, or makes it, and the codec that its records pass through. */

import { type DataKey, fsError, isFsError, type VolumeKey } from '@cairnfs/core';
import {
  type Codec,
  ENCRYPTED,
  encryptedCodec,
  type Keyring,
  type Lock,
  newKeyring,
  plainCodec,
  type Store,
  unlock,
} from '@cairnfs/store';
import { readWithRetries } from './commit/faults.ts';
import { damagedHead, type Head, parseHead } from './format/head.ts';
import { withPrefix } from './format/keys.ts';

export interface Access {
  key?: VolumeKey | DataKey | undefined;
  codec?: Codec | undefined;
}

export interface Unlocked {
  readonly head: string;
  readonly codec: Codec;
  readonly keyring: Keyring | undefined;
}

/** Writes an empty volume, unless another engine has been quicker. */
export type Create = (codec: Codec, lock: Lock | undefined) => Promise<unknown>;

export type Unlock = (store: Store, access: Access, create?: Create) => Promise<Unlocked>;

const noSuchVolume = (): Error => fsError('ENOENT', { detail: 'there is no such volume' });

async function findHead(store: Store, create: (() => Promise<unknown>) | undefined): Promise<string> {
  for (let tries = 0; ; tries++) {
    const { head } = await readWithRetries(store, []).catch((error: unknown) => {
      throw !create && isFsError(error, 'ENODEV') ? noSuchVolume() : error;
    });
    if (head !== undefined) return head;
    // Records with no head are a damaged volume, not an empty one, and must not be written over.
    const again = await readWithRetries(store, [{ ...withPrefix('i'), limit: 1 }]);
    if (again.head !== undefined) return again.head;
    if (again.entries[0]!.length > 0 || tries === 2) throw damagedHead();
    if (!create) throw noSuchVolume();
    await create();
  }
}

function requireCodec({ codec }: Head, name: string): void {
  if (codec === name) return;
  if (codec === ENCRYPTED) throw fsError('ENOKEY', { detail: 'the volume is encrypted, and needs its key' });
  if (codec === plainCodec.name && name === ENCRYPTED) {
    throw fsError('EINVAL', {
      detail: 'the volume is not encrypted, so it takes no key; copy its files to one that is',
    });
  }
  throw fsError('EMEDIUMTYPE', { detail: `the volume needs the codec ${codec}` });
}

/** Takes no `key`, so a bundle that has only this has no cipher. */
export const findUnkeyed: Unlock = async (store, { codec = plainCodec }, create) => {
  const head = await findHead(store, create && (() => create(codec, undefined)));
  requireCodec(parseHead(head), codec.name);
  return { head, codec, keyring: undefined };
};

export const unlockVolume: Unlock = async (store, access, create) => {
  const { key } = access;
  if (key === undefined) return findUnkeyed(store, access, create);
  let made: { keyring: Keyring; lock: Lock } | undefined;
  async function createLocked(): Promise<unknown> {
    const keyring = await newKeyring();
    made = { keyring, lock: await keyring.lockWith(key as VolumeKey) };
    return create!(encryptedCodec(keyring.cipher), made.lock);
  }
  const head = await findHead(store, create && createLocked);
  const fields = parseHead(head);
  requireCodec(fields, ENCRYPTED);
  // Deriving a key is slow on purpose, so it is not done again for the lock that was just made.
  const keyring = made && made.lock.wrapped === fields.lock?.wrapped ? made.keyring : await unlock(fields.lock, key);
  return { head, codec: encryptedCodec(keyring.cipher), keyring };
};
