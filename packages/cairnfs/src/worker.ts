/** The dedicated worker that runs one handle's engine. */

import { hostDriver } from '@cairnfs/bridge';
import { openInPlace } from './in-place.ts';
import { readOptions, requireName } from './options.ts';

hostDriver(self as unknown as MessagePort, (settings, events) => {
  const { name, options } = Object(settings) as Record<string, unknown>;
  return openInPlace(requireName(name), { ...readOptions(options).engine, ...events });
});
