/** How much a stream of either kind hands out at a time, unless it is told otherwise. */
export const CHUNK_BYTES = 64 * 1024;
