import type { Space } from '@cairnfs/core';
import type { Counters } from './format/head.ts';
import type { Quota } from './tabs/environment.ts';

/** Where the platform names no quota, there is as much room as a number can say. */
export function spaceOf({ files, bytes }: Pick<Counters, 'files' | 'bytes'>, estimate: Quota | undefined): Space {
  const { quota = Number.MAX_SAFE_INTEGER, usage = bytes } = estimate ?? {};
  return { total: quota, free: Math.max(0, quota - usage), files };
}
