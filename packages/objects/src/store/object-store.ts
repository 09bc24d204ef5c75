import type { Volume } from '@cairnfs/cairnfs';
import { fsError, invalidType, invalidValue, isFsError, path } from '@cairnfs/core';
import { bytesToHex } from '@noble/hashes/utils.js';
import { Classes, type Decoder, type Encoder } from '../jsox/classes.ts';
import { parse } from '../jsox/parse.ts';
import { stringify } from '../jsox/stringify.ts';
import { decodeFile } from '../readers/encoding.ts';
import { type DocumentRoot, documentsIn } from './documents.ts';
import { Folder, unlessMissing } from './folder.ts';
import {
  checkOptions,
  type GetOptions,
  idOf,
  type ObjectId,
  type ObjectStoreOptions,
  type PutOptions,
  type UpdateOptions,
} from './options.ts';
import { checkHash, fileOf, hashId, isHashId, type Sealed, sign, unseal, verify } from './seal.ts';

const ID_BYTES = 16;
const HASHED = 'an object whose id is its hash cannot change';

async function load(folder: Folder, id: string): Promise<Sealed | undefined> {
  const bytes = await unlessMissing(folder.read(id));
  return bytes && unseal(decodeFile(bytes, folder.pathOf(id)));
}

async function save(folder: Folder, id: string, text: string, key: CryptoKey | undefined, flag?: 'wx'): Promise<void> {
  await folder.write(id, key === undefined ? text : fileOf(await sign(id, text, key)), flag);
}

/** Values by id, each in a file of its own. From `openObjectStore`. */
export class ObjectStore {
  readonly #volume: Volume;
  readonly #folder: Folder;
  readonly #root: DocumentRoot;
  readonly #random: ObjectStoreOptions['random'];
  readonly #classes = new Classes();
  /** The latest update of each id. This store's own take turns, where as transactions they would undo each other. */
  readonly #updates = new Map<string, Promise<unknown>>();

  /** @internal */
  constructor(volume: Volume, dir: string, random: ObjectStoreOptions['random']) {
    this.#volume = volume;
    this.#folder = new Folder(volume.fs.promises, path.resolve('/', dir, 'objects'), '.jsox');
    this.#root = documentsIn(new Folder(volume.fs.promises, path.resolve('/', dir, 'root'), ''), this.#classes);
    this.#random = random;
  }

  /** Lets this store write instances of these classes. */
  addEncoders(encoders: readonly Encoder[]): void {
    this.#classes.addEncoders(encoders);
  }

  /** Lets this store read instances of these classes. */
  addDecoders(decoders: readonly Decoder[]): void {
    this.#classes.addDecoders(decoders);
  }

  /** The named documents. */
  async getRoot(): Promise<DocumentRoot> {
    return this.#root;
  }

  /** Stores `value` as it is now, and gives its id: the name if there is one, and otherwise a new id. */
  async put(value: unknown, nameOrOptions: string | PutOptions = {}): Promise<string> {
    const options = typeof nameOrOptions === 'string' ? { id: nameOrOptions } : nameOrOptions;
    const { id, hash, sign: key } = checkOptions(options, ['id', 'hash', 'sign']);
    if (hash && id !== undefined) throw invalidValue('options.id', 'cannot be given with hash', id);
    const text = this.#textOf(value);
    if (hash || (id !== undefined && isHashId(id))) return this.#putByHash(text, id, key);
    if (id === undefined) return this.#putNew(text, key);
    await save(this.#folder, id, text, key);
    return id;
  }

  /** A new copy of the value, or `undefined` if there is none. */
  async get<T = unknown>(id: ObjectId, options: GetOptions = {}): Promise<T | undefined> {
    const { verify: key } = checkOptions(options, ['verify']);
    const stored = await load(this.#folder, idOf(id));
    return stored && ((await this.#valueOf(idOf(id), stored, key)) as T);
  }

  /** Whether there is such an object. */
  async has(id: ObjectId): Promise<boolean> {
    return this.#folder.has(idOf(id));
  }

  /** Gives whether there was such an object. */
  async delete(id: ObjectId): Promise<boolean> {
    return this.#folder.delete(idOf(id));
  }

  /**
   * Stores what `change` returns for the current value, atomically across tabs, and resolves to it. If it returns
   * nothing, the value that it was given is stored, with its changes. It runs again if another tab comes between.
   */
  async update<T = unknown>(
    objectId: ObjectId,
    change: (value: T | undefined) => T | void | Promise<T | void>,
    options: UpdateOptions = {},
  ): Promise<T | undefined> {
    const id = idOf(objectId);
    const path = this.#folder.pathOf(id);
    const keys = checkOptions(options, ['sign', 'verify']);
    if (typeof change !== 'function') throw invalidType('change', 'of type function', change);
    if (isHashId(id)) throw fsError('EPERM', { path, detail: HASHED });
    const run = () =>
      this.#transact(async (folder) => {
        const stored = await load(folder, id);
        if (stored?.signature && !keys.sign) throw fsError('EPERM', { path, detail: 'it is signed: give { sign }' });
        const current = stored && ((await this.#valueOf(id, stored, keys.verify)) as T);
        const returned = await change(current);
        const value = returned === undefined ? current : returned;
        if (value !== undefined) await save(folder, id, this.#textOf(value), keys.sign);
        return value;
      });
    const update = this.#updates.get(id)?.then(run, run) ?? run();
    this.#updates.set(id, update);
    return update.finally(() => this.#updates.get(id) === update && this.#updates.delete(id));
  }

  /** Signs the object as it is stored, in place of any earlier signature. */
  async sign(objectId: ObjectId, key: CryptoKey): Promise<void> {
    const id = idOf(objectId);
    const path = this.#folder.pathOf(id);
    await this.#transact(async (folder) => {
      const stored = unseal(decodeFile(await folder.read(id), path));
      checkHash(id, stored, path);
      await folder.write(id, fileOf(await sign(id, stored.text, key)));
    });
  }

  /** Whether the object is there and has the signature of `key`. To use its value, call `get` with `verify`. */
  async verify(id: ObjectId, key: CryptoKey): Promise<boolean> {
    return verify(idOf(id), (await load(this.#folder, idOf(id))) ?? { text: '' }, key);
  }

  /** The ids as they are when the iteration starts, sorted. */
  async *keys(): AsyncIterableIterator<string> {
    yield* await this.#folder.names();
  }

  /** Each id with its value, which is read when its turn comes. One that has been deleted by then is left out. */
  async *entries<T = unknown>(): AsyncIterableIterator<[string, T]> {
    for (const id of await this.#folder.names()) {
      const stored = await load(this.#folder, id);
      if (stored) yield [id, (await this.#valueOf(id, stored)) as T];
    }
  }

  /** The values of `entries`. */
  async *values<T = unknown>(): AsyncIterableIterator<T> {
    for await (const [, value] of this.entries<T>()) yield value;
  }

  /** The same as `entries`. */
  [Symbol.asyncIterator](): AsyncIterableIterator<[string, unknown]> {
    return this.entries();
  }

  #transact<T>(action: (folder: Folder) => Promise<T>): Promise<T> {
    return this.#volume.transaction((fs) => action(this.#folder.through(fs)));
  }

  #textOf(value: unknown): string {
    return `${stringify(value, this.#classes)}\n`;
  }

  /** No decoder sees text that has not passed the checks. */
  async #valueOf(id: string, stored: Sealed, key?: CryptoKey): Promise<unknown> {
    const path = this.#folder.pathOf(id);
    checkHash(id, stored, path);
    if (key !== undefined && !(await verify(id, stored, key))) {
      const detail = stored.signature ? 'it was changed, or signed with another key' : 'it is not signed';
      throw fsError('EKEYREJECTED', { path, detail });
    }
    return parse(fileOf(stored), path, this.#classes);
  }

  async #putByHash(text: string, name: string | undefined, key: CryptoKey | undefined): Promise<string> {
    const id = hashId(text);
    if (name !== undefined && name !== id) throw fsError('EPERM', { path: this.#folder.pathOf(name), detail: HASHED });
    await this.#transact(async (folder) => {
      // A sound copy stays, with its signature. A damaged one is replaced.
      const bytes = await unlessMissing(folder.read(id));
      if (key !== undefined || unseal(new TextDecoder().decode(bytes)).text !== text) await save(folder, id, text, key);
    });
    return id;
  }

  /** A seeded stream repeats the ids of its last run, so one that is taken is passed over. */
  async #putNew(text: string, key: CryptoKey | undefined): Promise<string> {
    for (const taken = new Set<string>(); ;) {
      const random = this.#random?.getBuffer(ID_BYTES * 8);
      const id = bytesToHex(random ? new Uint8Array(random) : crypto.getRandomValues(new Uint8Array(ID_BYTES)));
      try {
        await save(this.#folder, id, text, key, 'wx');
        return id;
      } catch (error) {
        if (!isFsError(error, 'EEXIST') || error.syscall !== 'open' || taken.has(id)) throw error;
        taken.add(id);
      }
    }
  }
}

/** Opens the object store in `volume`. It writes nothing until something is stored, and needs no closing. */
export async function openObjectStore(volume: Volume, options: ObjectStoreOptions = {}): Promise<ObjectStore> {
  if (typeof volume?.transaction !== 'function') throw invalidType('volume', 'a volume', volume);
  const { dir = '/.objects', random } = checkOptions(options, ['dir', 'random']);
  if (typeof dir !== 'string') throw invalidType('options.dir', 'of type string', dir);
  if (random !== undefined && typeof random?.getBuffer !== 'function') {
    throw invalidType('options.random', 'what seededRandom gives', random);
  }
  return new ObjectStore(volume, dir, random);
}
