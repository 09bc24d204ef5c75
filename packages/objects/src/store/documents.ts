import { fsError } from '@cairnfs/core';
import type { Classes } from '../jsox/classes.ts';
import { parse } from '../jsox/parse.ts';
import { stringify } from '../jsox/stringify.ts';
import { decodeFile } from '../readers/encoding.ts';
import type { Folder } from './folder.ts';

/** A named file that holds one value. */
export interface StoredDocument<T = unknown> {
  readonly name: string;
  /** Where it is in the volume. */
  readonly path: string;
  /** Its value, or `undefined` if none has been written. */
  read(): Promise<T | undefined>;
  /** Replaces its value, all or nothing. */
  write(value: T): Promise<void>;
}

/** A store's documents. Their names are apart from the ids of its objects. */
export interface DocumentRoot {
  /** Rejects with `ENOENT` if there is no such document. */
  open<T = unknown>(name: string): Promise<StoredDocument<T>>;
  /** Makes an empty document. Rejects with `EEXIST` if there is one of that name. */
  create<T = unknown>(name: string): Promise<StoredDocument<T>>;
  /** The same as `open` and then `read`. */
  read<T = unknown>(name: string): Promise<T | undefined>;
  /** Creates or replaces a document in one step. */
  write(name: string, value: unknown): Promise<void>;
  has(name: string): Promise<boolean>;
  /** Gives whether there was such a document. */
  delete(name: string): Promise<boolean>;
  /** The names, sorted. */
  list(): Promise<string[]>;
}

export function documentsIn(folder: Folder, classes: Classes): DocumentRoot {
  async function read<T>(name: string): Promise<T | undefined> {
    const path = folder.pathOf(name);
    const text = decodeFile(await folder.read(name), path);
    return text.trim() === '' ? undefined : (parse(text, path, classes) as T);
  }

  async function write(name: string, value: unknown): Promise<void> {
    await folder.write(name, `${stringify(value, classes)}\n`);
  }

  function documentOf<T>(name: string): StoredDocument<T> {
    return { name, path: folder.pathOf(name), read: () => read<T>(name), write: (value) => write(name, value) };
  }

  return {
    async open(name) {
      if (!(await folder.has(name))) throw fsError('ENOENT', { syscall: 'open', path: folder.pathOf(name) });
      return documentOf(name);
    },
    async create(name) {
      await folder.write(name, '', 'wx');
      return documentOf(name);
    },
    read,
    write,
    has: (name) => folder.has(name),
    delete: (name) => folder.delete(name),
    list: () => folder.names(),
  };
}
