import type { DriverRequest, DriverResult, Op } from '@cairnfs/core';
import type { Descriptors } from './descriptors.ts';
import type { Files } from './files.ts';

export type Operation<K extends Op> = (
  files: Files,
  request: Omit<DriverRequest<K>, 'op'>,
  descriptors: Descriptors,
) => Promise<DriverResult<K>>;
