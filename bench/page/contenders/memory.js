// The floor for a library's own work: a volume in memory that answers in the page, with no storage to wait for.
import { open as openVolume } from './cairnfs.js';

export const open = (name) => openVolume(name, { store: 'memory', sync: 'mirror' });
