/** Sends the page what a script prints, no faster than the page can take it. */

import { Log } from '../log.ts';
import type { Entry, Report } from '../protocol.ts';
import { format } from './format.ts';

/** A script that never yields runs no timer, so the first writes of each period are sent at once. */
const PERIOD_MS = 100;
const SENDS_IN_PERIOD = 20;

const { setTimeout: later } = globalThis;

/** Scripts get a `postMessage` that does nothing, so the page hears only this one. */
export const report: (report: Report) => void = globalThis.postMessage.bind(globalThis);

let unsent = new Log();
let period = { start: 0, sends: 0 };
let isFlushDue = false;

export function flush(): void {
  if (unsent.entries.length > 0) report({ type: 'log', entries: unsent.entries, dropped: unsent.dropped });
  unsent = new Log();
}

export function write(kind: Entry['kind'], text: string): void {
  unsent.write(kind, text);
  if (performance.now() - period.start > PERIOD_MS) period = { start: performance.now(), sends: 0 };
  if (period.sends++ < SENDS_IN_PERIOD) return flush();
  if (isFlushDue) return;
  isFlushDue = true;
  later(() => ((isFlushDue = false), flush()), PERIOD_MS);
}

export function captureConsole(): void {
  const kinds = {
    log: 'out',
    info: 'out',
    debug: 'out',
    dir: 'out',
    table: 'out',
    warn: 'warning',
    error: 'error',
  } as const;
  for (const [name, kind] of Object.entries(kinds)) {
    Object.assign(console, { [name]: (...values: unknown[]) => write(kind, `${format(...values)}\n`) });
  }
  Object.assign(globalThis, { postMessage() {} });
}
