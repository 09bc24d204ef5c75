/** Calls that are made together share a commit, or a read of the store. These bound how many are. */
export const BATCH_ENTRIES = 1000;
export const BATCH_BYTES = 4 * 1024 * 1024;

/** Maps a batch at a time, and gives the results in order. `sizeOf` is the memory that an item's result takes. */
export async function* inBatches<T, R>(
  items: readonly T[],
  sizeOf: (item: T) => number,
  map: (item: T) => Promise<R>,
): AsyncGenerator<R> {
  for (let from = 0; from < items.length;) {
    let to = from;
    for (let bytes = 0; to < items.length && to - from < BATCH_ENTRIES && bytes < BATCH_BYTES;) {
      bytes += sizeOf(items[to++]!);
    }
    yield* await settle(items.slice(from, to).map(map));
    from = to;
  }
}

/** Like `Promise.all`, but nothing is still at work when it rejects, and the error is that of the earliest. */
export async function settle<T>(promises: readonly Promise<T>[]): Promise<T[]> {
  return (await Promise.allSettled(promises)).map((outcome) => {
    if (outcome.status === 'rejected') throw outcome.reason;
    return outcome.value;
  });
}
