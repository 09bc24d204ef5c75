import { BATCH_BYTES, BATCH_ENTRIES, settle } from '../batches.ts';

type Call = () => Promise<unknown>;

/**
 * Makes calls in their order, a batch in one task so that it shares a commit. The next batch is gathered and sent
 * while one is being stored, and no more than that is ever held.
 */
export class Pipeline {
  #calls: Call[] = [];
  #bytes = 0;
  #inFlight: Promise<unknown>[] = [];

  get isFull(): boolean {
    // A file takes two calls: one for its content and one for its time.
    return this.#calls.length >= 2 * BATCH_ENTRIES || this.#bytes >= BATCH_BYTES;
  }

  add(call: Call, bytes = 0): void {
    this.#calls.push(call);
    this.#bytes += bytes;
  }

  /** Sends what was added, and waits for the batch before it. */
  async send(): Promise<void> {
    do {
      const batch = settle(this.#calls.splice(0, 4 * BATCH_ENTRIES).map((call) => call()));
      // Its failure is heard when it is waited for.
      batch.catch(() => {});
      this.#inFlight.push(batch);
      if (this.#inFlight.length > 1) await this.#inFlight.shift();
    } while (this.#calls.length > 0);
    this.#bytes = 0;
  }

  async drain(): Promise<void> {
    await this.send();
    await this.#inFlight.shift();
  }

  /** Drops what has not been sent, and waits for the rest to end either way. */
  async abandon(): Promise<void> {
    this.#calls = [];
    await Promise.allSettled(this.#inFlight.splice(0));
  }
}
