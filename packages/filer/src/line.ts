/**
 * The order of a file system's calls. A volume applies requests in the order they were made, so a call that is one
 * request only has to start in its turn. A call of several requests holds back those behind it.
 */

import type { FileSystem, Volume } from '@cairnfs/cairnfs';
import { Errors } from './errors.ts';

/** An open file system. */
export interface Mount {
  volume: Volume;
  fs: FileSystem;
  name: string;
  /** `NOMTIME`, under which not even `utimes` changes `mtime`. */
  keepsMtime: boolean;
}

export interface Context extends Mount {
  /** Starts no later call until this one is done. It counts only before the call's first `await`. */
  hold(): void;
}

export class Line {
  #waiting: (() => void)[] = [];
  #next = 0;
  #isHeld = true;
  #isAdvancing = false;
  #outcome: { mount: Mount } | { failure: Error } | undefined;

  /** Starts the calls that have waited, or fails them and all later ones. */
  settle(outcome: { mount: Mount } | { failure: Error }): void {
    this.#outcome = outcome;
    this.#release();
  }

  run<T>(job: (context: Context) => Promise<T>): Promise<T> {
    return new Promise((resolve) => {
      this.#waiting.push(() => resolve(this.#start(job)));
      this.#advance();
    });
  }

  async #start<T>(job: (context: Context) => Promise<T>): Promise<T> {
    const outcome = this.#outcome!;
    if ('failure' in outcome) {
      throw new Errors.EFILESYSTEMERROR(`the file system failed to open: ${outcome.failure.message}`);
    }
    let holds = false;
    try {
      return await job({ ...outcome.mount, hold: () => void (holds = this.#isHeld = true) });
    } finally {
      if (holds) this.#release();
    }
  }

  #release(): void {
    this.#isHeld = false;
    this.#advance();
  }

  #advance(): void {
    // A call may make another as it starts, and a long queue of such calls would overflow the stack.
    if (this.#isAdvancing) return;
    this.#isAdvancing = true;
    while (!this.#isHeld && this.#next < this.#waiting.length) this.#waiting[this.#next++]!();
    this.#isAdvancing = false;
    // `shift` would make a long queue quadratic.
    if (this.#next * 2 < this.#waiting.length) return;
    this.#waiting = this.#waiting.slice(this.#next);
    this.#next = 0;
  }
}
