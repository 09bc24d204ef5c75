/** Every wait on a service worker ends: with the result, or with an error that says what did not happen. */

const POLL_MS = 10;

/** Rejects with `failure`, a message or what makes the error, if `work` takes more than `timeout` milliseconds. Its signal aborts either way. */
export async function within<T>(
  timeout: number,
  failure: string | (() => Error),
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const controller = new AbortController();
  let timer: ReturnType<typeof setTimeout> | undefined;
  const late = new Promise<never>((_, reject) => {
    const error = typeof failure === 'string' ? () => new Error(`${failure} (waited ${timeout} ms)`) : failure;
    timer = setTimeout(() => reject(error()), timeout);
  });
  try {
    return await Promise.race([work(controller.signal), late]);
  } finally {
    clearTimeout(timer);
    controller.abort();
  }
}

/** For a change that the platform has no event for. */
export async function poll(signal: AbortSignal, done: () => Promise<boolean>): Promise<void> {
  while (!signal.aborted && !(await done())) await new Promise((resolve) => setTimeout(resolve, POLL_MS));
}

/** Resolves once `done` holds, looking now and after each `type` event. */
export function until(target: EventTarget, type: string, signal: AbortSignal, done: () => boolean): Promise<void> {
  return new Promise((resolve) => {
    const look = (): void => void (done() && resolve());
    target.addEventListener(type, look, { signal });
    look();
  });
}

/** For a look at the origin's registrations, or the removal of one, which wait behind the browser's other jobs. */
export function fromBrowser<T>(answer: Promise<T>, timeout: number): Promise<T> {
  return within(timeout, "The browser does not answer about this origin's service workers", () => answer);
}
