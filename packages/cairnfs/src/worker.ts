/** The dedicated worker that runs one handle's engine. */

import { hostDriver } from '@cairnfs/bridge';
import { openInPlace } from './in-place.ts';
import { engineFor } from './open-engine.ts';
import { readOptions, requireName } from './options.ts';

// No stack crosses the bridge, and making them is most of what a failed lookup costs.
Object.assign(Error, { stackTraceLimit: 0 });

hostDriver(self as unknown as MessagePort, (settings, events) => {
  const { name, options: given } = Object(settings) as Record<string, unknown>;
  const { options, engine } = readOptions(given);
  return openInPlace(requireName(name), { ...engine, ...events }, engineFor(options));
});
