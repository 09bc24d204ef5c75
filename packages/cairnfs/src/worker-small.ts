/** The worker that most handles start: see `connect-worker.ts`. */

import { openSmallEngine } from '@cairnfs/engine';
import { hostEngine } from './host-engine.ts';
import { invalidArgument, needsWholeEngine } from './options.ts';

hostEngine((options) => {
  if (!needsWholeEngine(options)) return openSmallEngine;
  throw invalidArgument("With `key` or durability: 'deferred', the worker must be cairnfs-worker.js");
});
