/** Runs `work` one call at a time. All the calls that come during a run share the next one. */
export function coalesce(work: () => Promise<void>): () => Promise<void> {
  let running: Promise<unknown> = Promise.resolve();
  let waiting: Promise<void> | undefined;
  return () => {
    if (waiting) return waiting;
    waiting = running.then(() => {
      waiting = undefined;
      return work();
    });
    running = waiting.catch(() => {});
    return waiting;
  };
}
