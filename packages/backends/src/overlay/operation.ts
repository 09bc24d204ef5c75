import type { DriverRequest, DriverResult, Op } from '@cairnfs/core';
import type { Job, Later } from './job.ts';

/** A request that names its files by path, as the steps that it takes in the two layers. */
export type Operation<K extends Op> = (
  job: Job,
  request: DriverRequest<K> & (DriverRequest<K> extends { file: unknown } ? { file: string } : unknown),
) => Promise<DriverResult<K> | Later<DriverResult<K>>>;
