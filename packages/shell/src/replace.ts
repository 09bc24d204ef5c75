import { path as posix } from '@cairnfs/core';
import type { Files } from './fs.ts';
import { below } from './tree.ts';

export const spareName = (): string => `.partial-${crypto.getRandomValues(new Uint32Array(2)).join('-')}`;

/** Makes something under a spare name beside `dest`, then renames it, so that `dest` is wholly old or wholly new. */
export async function replace(fs: Files, dest: string, make: (spare: string) => Promise<void>): Promise<void> {
  const spare = below(posix.dirname(dest), spareName());
  try {
    await make(spare);
    await fs.rename(spare, dest);
  } catch (error) {
    // The first failure is the one to report.
    await fs.rm(spare, { recursive: true, force: true }).catch(() => {});
    throw error;
  }
}
