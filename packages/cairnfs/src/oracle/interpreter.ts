/** Runs a sequence on any `fs`, in a directory of its own. */

import type { FileHandle, FileSystemPromises } from '@cairnfs/fs';
import { apply, invoke, type Outcome, type Subject, summarize } from './invoke.ts';
import type { Argument, Call } from './sequence.ts';

/** Never open, so that a sequence cannot touch a descriptor that belongs to the test runner. */
export const NO_DESCRIPTOR = 2 ** 30;

/** No two stretches are alike, so a byte in the wrong place shows. */
function pattern(size: number, salt: number): Uint8Array {
  const words = new Int32Array(Math.ceil(size / 4));
  for (let at = 0; at < words.length; at++) words[at] = Math.imul(at + 1, 0x9e3779b1 + salt * 2);
  return new Uint8Array(words.buffer, 0, size);
}

export class Interpreter {
  readonly #subject: Subject;
  readonly #promises: FileSystemPromises;
  readonly #root: string;
  /** Handles from the promise form, descriptors from the others. */
  readonly #open: (FileHandle | number)[] = [];

  constructor(subject: Subject, root: string) {
    this.#subject = subject;
    this.#promises = subject.promises as FileSystemPromises;
    this.#root = root;
  }

  #file(index: number): FileHandle | number {
    return this.#open[index % this.#open.length] ?? NO_DESCRIPTOR;
  }

  #evaluate(argument: Argument): unknown {
    if ('path' in argument) return `${this.#root}/${argument.path}`;
    if ('target' in argument) return argument.target.startsWith('/') ? this.#root + argument.target : argument.target;
    if ('bytes' in argument) return pattern(argument.bytes, argument.salt);
    if ('value' in argument) return argument.value;
    const file = this.#file(argument.file);
    return typeof file === 'number' ? file : file.fd;
  }

  async run({ name, form, args }: Call): Promise<Outcome> {
    const file = args[0] && 'file' in args[0] ? this.#file(args[0].file) : undefined;
    const handle = typeof file === 'object' ? file : undefined;
    // A bare descriptor has no promise form, and a handle must be closed through itself.
    if (typeof file === 'number' && form === 'promise') form = 'callback';
    if (handle && name === 'close') form = 'promise';
    // Given a descriptor that it cannot read, Node's callback form fails with a TypeError from its own insides.
    if (name === 'readFile' && file !== undefined && form === 'callback') form = 'sync';
    const values = args.map((argument) => this.#evaluate(argument));
    const outcome = await invoke(this.#subject, form, name, values, handle);
    if ('error' in outcome) return outcome;
    if (name === 'close' && file !== undefined) this.#open.splice(this.#open.indexOf(file), 1);
    if (name !== 'open') return { result: summarize(name === 'read' ? [outcome.result, values[1]] : outcome.result) };
    this.#open.push([outcome.result].flat()[0] as FileHandle | number);
    return { result: 'opened' };
  }

  /** Closes what is open and describes the tree. Names of one file share an `inode`: the first of those names. */
  async finish(): Promise<Record<string, unknown>> {
    for (const file of this.#open.splice(0)) {
      await (typeof file === 'number' ? invoke(this.#subject, 'callback', 'close', [file]) : apply(file, 'close', []));
    }
    const fs = this.#promises;
    const tree: Record<string, unknown> = {};
    const firstNames = new Map<number, string>();
    const visit = async (name: string): Promise<void> => {
      const path = this.#root + name;
      const stats = await fs.lstat(path);
      if (!firstNames.has(stats.ino)) firstNames.set(stats.ino, name);
      // The sequence may have locked its own user out.
      if (!stats.isSymbolicLink()) await fs.chmod(path, 0o700);
      const content = stats.isSymbolicLink() ? await fs.readlink(path) : stats.isFile() && (await fs.readFile(path));
      tree[name] = { stats: summarize(stats), inode: firstNames.get(stats.ino), content: summarize(content) };
      if (stats.isDirectory()) for (const child of await fs.readdir(path)) await visit(`${name}/${child}`);
    };
    await visit('');
    return tree;
  }
}
