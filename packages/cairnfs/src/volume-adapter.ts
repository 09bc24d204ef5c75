import { volumeBackend } from '@cairnfs/backends';

/** A binding of its own, so that loading it on demand does not load the other backends. */
export const adapter: typeof volumeBackend = volumeBackend;
