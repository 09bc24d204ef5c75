/** Virtual time. One event runs at a time, and every promise that it settles has run before the next. */

declare const setImmediate: (task: () => void) => unknown;

interface Event {
  readonly at: number;
  action: (() => void) | undefined;
}

export class Clock {
  now = 0;
  /** The latest first. */
  readonly #events: Event[] = [];
  #stamps = 0;

  /** Orders what happens at one instant, too. */
  stamp(): number {
    return ++this.#stamps;
  }

  /** Events of one instant run in the order they were set. Gives the function that cancels it. */
  at(time: number, action: () => void): () => void {
    const event: Event = { at: time, action };
    let index = this.#events.length;
    while (index > 0 && this.#events[index - 1]!.at <= time) index--;
    this.#events.splice(index, 0, event);
    return () => (event.action = undefined);
  }

  sleep(ms: number): Promise<void> {
    return new Promise((resolve) => this.at(this.now + ms, resolve));
  }

  /** Gives what runs actions after a delay each, and yet in order. */
  queue(): (delay: number, action: () => void) => void {
    let last = 0;
    return (delay, action) => void this.at((last = Math.max(last, this.now + delay)), action);
  }

  /** Runs events until `isDone`. Gives false if they ran out first, or went on past `limit`. */
  run(isDone: () => boolean, limit: number): Promise<boolean> {
    return new Promise((resolve, reject) => {
      const turn = (): void => {
        if (isDone()) return resolve(true);
        let event = this.#events.pop();
        while (event && !event.action) event = this.#events.pop();
        if (!event || event.at > limit) return resolve(false);
        this.now = event.at;
        try {
          event.action!();
          setImmediate(turn);
        } catch (error) {
          reject(error);
        }
      };
      setImmediate(turn);
    });
  }
}
