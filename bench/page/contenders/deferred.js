import { open as openVolume } from './cairnfs.js';

export const open = (name) => openVolume(name, { durability: 'deferred' });
