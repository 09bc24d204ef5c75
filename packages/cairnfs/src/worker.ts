/** The worker that has all of the engine. */

import { hostEngine } from './host-engine.ts';
import { engineFor } from './open-engine.ts';

hostEngine(engineFor);
