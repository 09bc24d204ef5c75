import type { KeyRange } from './store.ts';

const MAX_RUN = 1024;

/** The first index in `0..length` for which `isBelow` is false. */
function partition(length: number, isBelow: (index: number) => boolean): number {
  let low = 0;
  for (let high = length; low < high;) {
    const middle = (low + high) >>> 1;
    if (isBelow(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** An ordered set of keys, kept in short runs so that an insertion moves few of them. */
export class SortedKeys {
  /** Never empty, and only a sole run may be. */
  readonly #runs: string[][] = [[]];

  /** The run that `key` belongs in, and its place there. */
  #find(key: string): [run: number, index: number] {
    const runs = this.#runs;
    const at = partition(runs.length - 1, (index) => runs[index + 1]![0]! <= key);
    const run = runs[at]!;
    return [at, partition(run.length, (index) => run[index]! < key)];
  }

  add(key: string): void {
    const [at, index] = this.#find(key);
    const run = this.#runs[at]!;
    if (run[index] === key) return;
    run.splice(index, 0, key);
    if (run.length > MAX_RUN) this.#runs.splice(at + 1, 0, run.splice(MAX_RUN / 2));
  }

  delete(key: string): void {
    const [at, index] = this.#find(key);
    const run = this.#runs[at]!;
    if (run[index] !== key) return;
    run.splice(index, 1);
    if (run.length === 0 && this.#runs.length > 1) this.#runs.splice(at, 1);
  }

  within({ from, to }: KeyRange, limit = Infinity): string[] {
    const keys: string[] = [];
    for (let [at, index] = this.#find(from); at < this.#runs.length; at++, index = 0) {
      for (const run = this.#runs[at]!; index < run.length; index++) {
        if (keys.length >= limit || run[index]! >= to) return keys;
        keys.push(run[index]!);
      }
    }
    return keys;
  }
}
