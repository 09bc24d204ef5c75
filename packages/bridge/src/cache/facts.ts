/** What is known of paths, at one generation. Only real paths are here, so a change names all that it affects. */

import { type Change, type Fact, isDirectory, type Survey } from '@cairnfs/core';

const BUDGET_BYTES = 16 * 1024 * 1024;
/** Roughly what a name and a stat take. */
const FACT_BYTES = 300;
const ABSENT: Fact = {};

interface Directory {
  /** `null` says that nothing is known of a name. */
  readonly names: Map<string, Fact | null>;
  /** Whether a name that is not here does not exist. */
  isComplete: boolean;
}

export function split(path: string): [directory: string, name: string] {
  const slash = path.lastIndexOf('/');
  return [path.slice(0, slash) || '/', path.slice(slash + 1)];
}

export class Facts {
  readonly #directories = new Map<string, Directory>();
  /** A write through a descriptor may be reported under an old path, so it is found by its inode. */
  readonly #places = new Map<number, [Directory, name: string]>();
  #bytes = 0;

  get(directory: string, name: string): Fact | undefined {
    const known = this.#directories.get(directory);
    const fact = known?.names.get(name);
    return fact === undefined && known?.isComplete ? ABSENT : (fact ?? undefined);
  }

  add(path: string, { facts, isComplete }: NonNullable<Survey['found']>): void {
    if (this.#bytes > BUDGET_BYTES) this.#clear();
    const directory = this.#directories.get(path) ?? { names: new Map(), isComplete };
    this.#directories.set(path, directory);
    if (isComplete) directory.names.clear();
    directory.isComplete ||= isComplete;
    this.#bytes += FACT_BYTES + path.length;
    for (const [name, fact] of facts) {
      directory.names.set(name, fact);
      if (fact?.stat) this.#places.set(fact.stat.ino, [directory, name]);
      this.#bytes += FACT_BYTES + (fact?.data?.length ?? 0);
    }
  }

  apply(change: Change): void {
    // A directory takes the paths below it along, or changes who may reach them.
    if (change.kind === 'unknown' || (isDirectory(change.type) && change.kind !== 'create')) return this.#clear();
    const [directory, name] = this.#places.get(change.ino) ?? [];
    directory?.names.set(name!, null);
    if (change.kind === 'write' || change.kind === 'attributes') return;
    for (const path of change.kind === 'move' ? [change.path, change.dest] : [change.path]) {
      this.#forget(path);
      this.#forget(split(path)[0]);
    }
  }

  #forget(path: string): void {
    const [directory, name] = split(path);
    this.#directories.get(directory)?.names.set(name, null);
    if ((this.#bytes += FACT_BYTES) > 2 * BUDGET_BYTES) this.#clear();
  }

  #clear(): void {
    this.#directories.clear();
    this.#places.clear();
    this.#bytes = 0;
  }
}
