import { openVolume } from 'cairnfs';
import { nodeCalls } from './plain-fs.js';

export async function open(name, options) {
  const volume = await openVolume(name, options);
  const fs = volume.fs.promises;
  return { volume, fs, ...nodeCalls(fs), flush: () => volume.flush(), close: () => volume.close() };
}
