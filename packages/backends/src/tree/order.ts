const settled = (promise: Promise<unknown>): Promise<unknown> => promise.catch(() => {});

/** Keeps requests in order, but lets those that cannot affect each other overlap: a slow download holds up no other. */
export class Order {
  #lastChange: Promise<unknown> = Promise.resolve();
  readonly #reads = new Set<Promise<unknown>>();
  readonly #lastOn = new Map<number, Promise<unknown>>();

  /** Runs after every earlier change, and after every earlier request on the descriptor `fd`. */
  shared<T>(fd: number | undefined, request: () => Promise<T>): Promise<T> {
    const result = Promise.all([this.#lastChange, fd === undefined || this.#lastOn.get(fd)]).then(request);
    const done: Promise<unknown> = settled(result).then(() => {
      this.#reads.delete(done);
      return fd !== undefined && this.#lastOn.get(fd) === done && this.#lastOn.delete(fd);
    });
    this.#reads.add(done);
    if (fd !== undefined) this.#lastOn.set(fd, done);
    return result;
  }

  /** Runs after everything earlier, and before anything later. */
  alone<T>(request: () => Promise<T>): Promise<T> {
    const result = Promise.all([this.#lastChange, ...this.#reads]).then(request);
    this.#reads.clear();
    this.#lastChange = settled(result);
    return result;
  }
}
