import { invalidType, invalidValue } from '@cairnfs/core';
import type { SeededRandom } from '../random.ts';

/** An id that `put` gave, or a name that it was given. */
export type ObjectId = string | { id: string };

/** The options of `openObjectStore`. */
export interface ObjectStoreOptions {
  /** The directory that holds the store. Default: `'/.objects'`. */
  dir?: string | undefined;
  /** Where new ids come from: `seededRandom(seed)` makes them repeatable. Default: the system's generator. */
  random?: Pick<SeededRandom, 'getBuffer'> | undefined;
}

/** The options of `put`. */
export interface PutOptions {
  /** The name to store it under. It replaces what has that name. */
  id?: string | undefined;
  /** Makes the id the hash of the content, which each read then checks. */
  hash?: boolean | undefined;
  /** A private or HMAC key to sign it with. */
  sign?: CryptoKey | undefined;
}

/** The options of `get`. */
export interface GetOptions {
  /** A public or HMAC key. An object that does not have its signature is `EKEYREJECTED`. */
  verify?: CryptoKey | undefined;
}

/** The options of `update`: `verify` is for the value that it finds, and `sign` for the one that it stores. */
export interface UpdateOptions extends GetOptions, Pick<PutOptions, 'sign'> {}

/** A misspelt `verify` must not pass for a check that was made, so an unknown option is an error. */
export function checkOptions<Options extends object>(options: Options, known: (keyof Options)[]): Options {
  if (Object.prototype.toString.call(options) !== '[object Object]') {
    throw invalidType('options', `an object with ${known.join(' or ')}`, options);
  }
  const unknown = Object.keys(options).find((key) => !known.includes(key as keyof Options));
  if (unknown !== undefined) throw invalidValue('options', `can have only ${known.join(', ')}`, unknown);
  return options;
}

export function idOf(id: ObjectId): string {
  return typeof id === 'object' && id !== null && 'id' in id ? id.id : id;
}
