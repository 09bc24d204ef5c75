import { open as openVolume } from './cairnfs.js';

/** Bytes, so that no time goes into deriving a key from a passphrase. */
const key = new Uint8Array(32).fill(7);

export const open = (name) => openVolume(name, { key });
