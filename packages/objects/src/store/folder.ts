import type { FileSystemPromises } from '@cairnfs/cairnfs';
import { fsError, invalidType, invalidValue, isFsError, MAX_NAME_BYTES } from '@cairnfs/core';

/** What would make a name a path, a hidden file or a different name, here or where an export is unpacked. */
const UNSAFE = /^\.|[%/\\:*?"<>|\p{Cc}\p{Cs}]/gu;

function escapeName(name: string): string {
  return name.replace(UNSAFE, (character) => {
    const code = character.charCodeAt(0).toString(16).toUpperCase();
    return code.length > 2 ? `%u${code}` : `%${code.padStart(2, '0')}`;
  });
}

function unescapeName(file: string): string {
  return file.replace(/%(?:u([\dA-F]{4})|([\dA-F]{2}))/g, (_, long, short) =>
    String.fromCharCode(parseInt(long ?? short, 16)),
  );
}

/** Gives `undefined` in place of `ENOENT`. */
export async function unlessMissing<T>(call: Promise<T>): Promise<T | undefined> {
  try {
    return await call;
  } catch (error) {
    if (isFsError(error, 'ENOENT')) return undefined;
    throw error;
  }
}

/** A directory with a file for each name. It keeps no state, since a restore or another tab may change anything. */
export class Folder {
  readonly #fs: FileSystemPromises;
  readonly #dir: string;
  readonly #suffix: string;

  constructor(fs: FileSystemPromises, dir: string, suffix: string) {
    this.#fs = fs;
    this.#dir = dir;
    this.#suffix = suffix;
  }

  /** The same directory, within a transaction. */
  through(fs: FileSystemPromises): Folder {
    return new Folder(fs, this.#dir, this.#suffix);
  }

  pathOf(name: string): string {
    if (typeof name !== 'string') throw invalidType('name', 'of type string', name);
    if (name === '') throw invalidValue('name', 'must not be empty', name);
    const file = escapeName(name) + this.#suffix;
    if (new TextEncoder().encode(file).length <= MAX_NAME_BYTES) return `${this.#dir}/${file}`;
    const most = MAX_NAME_BYTES - this.#suffix.length;
    throw fsError('ENAMETOOLONG', { detail: `a name has at most ${most} bytes, and one such as '/' counts as three` });
  }

  async has(name: string): Promise<boolean> {
    return (await unlessMissing(this.#fs.stat(this.pathOf(name))))?.isFile() ?? false;
  }

  read(name: string): Promise<Uint8Array> {
    return this.#fs.readFile(this.pathOf(name));
  }

  async write(name: string, text: string, flag: 'w' | 'wx' = 'w'): Promise<void> {
    const path = this.pathOf(name);
    // Calls apply in the order they are made. Made together, these share a commit and nothing later overtakes them.
    await Promise.all([this.#fs.mkdir(this.#dir, { recursive: true }), this.#fs.writeFile(path, text, { flag })]);
  }

  async delete(name: string): Promise<boolean> {
    return (await unlessMissing(this.#fs.unlink(this.pathOf(name)).then(() => true))) ?? false;
  }

  /** Sorted, and without the files that no name leads to. */
  async names(): Promise<string[]> {
    const entries = (await unlessMissing(this.#fs.readdir(this.#dir, { withFileTypes: true }))) ?? [];
    const names = entries.flatMap((entry) => {
      const name = unescapeName(entry.name.slice(0, entry.name.length - this.#suffix.length));
      return !entry.isDirectory() && escapeName(name) + this.#suffix === entry.name && name !== '' ? [name] : [];
    });
    return names.sort();
  }
}
