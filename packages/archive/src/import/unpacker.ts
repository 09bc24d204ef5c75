/** Writes entries into a stage. */

import type { FileSystemPromises } from '@cairnfs/cairnfs';
import {
  archiveDamaged,
  type Bytes,
  exceedsBytes,
  fsError,
  isFsError,
  MAX_PATH_BYTES,
  nameToText,
  yieldIfDue,
} from '@cairnfs/core';
import { NO_BYTES } from '../bytes.ts';
import type { Admitted, Header } from '../entry.ts';
import { spell, unless } from '../paths.ts';
import { type Admission, landsOutside } from './admission.ts';
import { Pipeline } from './pipeline.ts';
import type { Stage } from './stage.ts';
import { directoriesOf, type Leaf, Tree } from './tree.ts';

export const OWNER_ALL = 0o700;

export class Unpacker {
  readonly tree: Tree;
  readonly #fs: FileSystemPromises;
  readonly #stage: Stage;
  readonly #admission: Admission;
  readonly #tick: () => void;
  readonly #pipeline = new Pipeline();

  constructor(fs: FileSystemPromises, stage: Stage, admission: Admission, tick: () => void) {
    this.#fs = fs;
    this.#stage = stage;
    this.#admission = admission;
    this.#tick = tick;
    this.tree = new Tree(admission.maxEntries, ({ path, origin }) => this.#call(origin, path, (at) => fs.mkdir(at)));
  }

  /** When it settles, either way, no call of its own is under way. */
  async unpack(entries: AsyncIterable<Admitted>): Promise<void> {
    const pipeline = this.#pipeline;
    try {
      for await (const entry of entries) {
        const waiting = this.#place(entry) ?? (pipeline.isFull ? pipeline.send() : yieldIfDue());
        if (!waiting) continue;
        await waiting;
        this.#tick();
      }
      // Only now, since adding to a directory changes its time. Moving or removing one takes all of its owner's rights.
      for (const { path, header } of directoriesOf(this.tree.top)) {
        if (header?.mode !== undefined) this.#setMode(header, path, header.mode | OWNER_ALL);
        if (header) this.#setTime(header, path);
      }
      await pipeline.drain();
    } finally {
      await pipeline.abandon();
    }
  }

  /** Gives a promise for content that is a stream, which has to end before the next entry is read. */
  #place(entry: Admitted): Promise<void> | undefined {
    const { header, parts } = entry;
    const origin = header.name;
    if (header.type === 'directory') {
      this.tree.enter(parts, origin).header = header;
      return undefined;
    }
    const { path: parent, children } = this.tree.enter(parts.slice(0, -1), origin);
    const name = parts.at(-1)!;
    const path = `${parent}/${name}`;
    if (exceedsBytes(entry.target ?? '', MAX_PATH_BYTES)) throw fsError('ENAMETOOLONG', { path: nameToText(origin) });
    const linked = header.type === 'link' ? this.#findLinked(entry) : undefined;
    // tar writes a file that it was given twice as a link to itself.
    if (linked?.path === path) return undefined;

    const earlier = children.get(name);
    if (earlier?.type === 'directory') {
      const detail = `the archive also has '${nameToText(earlier.origin)}', which needs a directory there`;
      throw fsError('EISDIR', { path: nameToText(origin), detail });
    }
    if (earlier) this.#call(origin, path, (at) => this.#fs.unlink(at));
    if (linked) {
      this.#call(origin, path, (at) => this.#fs.link(spell(this.#stage.tree + linked.path), at));
      children.set(name, { ...linked.leaf, origin });
    } else if (header.type === 'symlink') {
      children.set(name, this.#makeSymlink(entry, path));
    } else {
      children.set(name, { type: 'file', origin, size: header.size });
      return this.#makeFile(entry, path);
    }
    return undefined;
  }

  #findLinked({ header, target = '' }: Admitted): { leaf: Leaf; path: string } {
    const parts = this.#admission.partsOf(target);
    if (!parts) throw landsOutside(header.name, `, as a hard link to '${nameToText(target)}'`);
    const { path, children } = this.tree.enter(parts.slice(0, -1), header.name);
    const leaf = children.get(parts.at(-1) ?? '');
    if (leaf && leaf.type !== 'directory') return { leaf, path: `${path}/${parts.at(-1)}` };
    const detail = `it is a hard link to '${nameToText(target)}', which is not among the files imported before it`;
    throw fsError('ENOENT', { path: nameToText(header.name), detail });
  }

  #makeSymlink({ header, target = '' }: Admitted, path: string): Leaf {
    if (target === '' || target.includes('\0')) throw archiveDamaged('a link has no usable target', header.name);
    this.#call(header.name, path, (at) => this.#fs.symlink(spell(target), at));
    this.#setTime(header, path);
    return { type: 'symlink', origin: header.name, target };
  }

  #makeFile({ header, content = NO_BYTES }: Admitted, path: string): Promise<void> | undefined {
    const { name, mode, size } = header;
    const isStream = Symbol.asyncIterator in content;
    const data = isStream ? this.#ticking(content) : content;
    // With `wx` no link is followed, even where the stage takes two spellings for one name.
    const options = { flag: 'wx', mode: (mode ?? 0o666) & 0o777 };
    this.#call(name, path, (at) => this.#fs.writeFile(at, data, options), size);
    const finish = (): undefined => {
      if (mode !== undefined && mode & ~this.#stage.unmasked) this.#setMode(header, path, mode);
      this.#setTime(header, path);
    };
    // A write from a stream does not keep its place among the calls.
    return isStream ? this.#pipeline.drain().then(finish) : finish();
  }

  async *#ticking(chunks: AsyncIterable<Bytes>): AsyncGenerator<Bytes> {
    for await (const chunk of chunks) {
      this.#tick();
      yield chunk;
    }
  }

  /** Some backends keep no modes, and no times. */
  #setMode({ name }: Header, path: string, mode: number): void {
    this.#call(name, path, (at) => unless(this.#fs.chmod(at, mode), 'ENOTSUP'));
  }

  #setTime({ name, mtimeMs }: Header, path: string): void {
    const time = new Date(mtimeMs ?? Number.NaN);
    if (Number.isNaN(time.getTime())) return;
    this.#call(name, path, (at) => unless(this.#fs.lutimes(at, time, time), 'ENOTSUP'));
  }

  /** A failure names the entry, and not the place in the stage. */
  #call(origin: string, path: string, call: (at: string | Bytes) => Promise<unknown>, bytes = 0): void {
    const rename = (error: unknown): never => {
      if (!isFsError(error) || !error.syscall) throw error;
      throw fsError(error.code, { syscall: error.syscall, path: nameToText(origin), detail: error.detail });
    };
    this.#pipeline.add(() => call(spell(this.#stage.tree + path)).catch(rename), bytes);
  }
}
