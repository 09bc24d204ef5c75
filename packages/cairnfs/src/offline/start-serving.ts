/** A module of its own, so that it runs before the ready-made worker adds its listeners. */
import { serveOffline } from './worker.ts';

serveOffline();
