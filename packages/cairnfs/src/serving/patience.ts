/** A service worker's wait for the storage that says whose a request is. Another tab can hold that for minutes. */

const PATIENCE_MS = 3000;

export class Patience {
  /** The reads that have taken too long and are still under way. */
  readonly #overdue = new Set<Promise<unknown>>();

  /** While it is, requests do not wait at all. */
  get isSpent(): boolean {
    return this.#overdue.size > 0;
  }

  /** Resolves to whether `reading` has ended in time, well or badly. */
  allows(reading: Promise<unknown>): Promise<boolean> {
    return new Promise((resolve) => {
      const timer = setTimeout(() => {
        this.#overdue.add(reading);
        resolve(false);
      }, PATIENCE_MS);
      const end = (): void => {
        clearTimeout(timer);
        this.#overdue.delete(reading);
        resolve(true);
      };
      reading.then(end, end);
    });
  }
}
