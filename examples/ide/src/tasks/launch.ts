/** Runs a task's script once, in a worker of its own. */

import { path } from 'cairnfs';
import { TASKS } from '../service-worker/prefixes.ts';
import type { Workbench } from '../workbench.ts';
import type { Definition } from './definition.ts';
import type { Launch, Report } from './protocol.ts';

/** Gives the function that stops it. Nothing is reported after that, or after `exit`. */
export function launch({ volume, root }: Workbench, definition: Definition, listener: (report: Report) => void) {
  const worker = new Worker(new URL('./worker/index.ts', import.meta.url), { type: 'module', name: definition.name });
  const stop = (): void => {
    worker.onmessage = worker.onerror = null;
    worker.terminate();
  };
  worker.onmessage = ({ data }: MessageEvent<Report>) => {
    if (data.type === 'exit') stop();
    listener(data);
  };
  // The worker reports what a script throws. This is for a worker that did not load.
  worker.onerror = (event) => {
    event.preventDefault();
    stop();
    const text = `${event.message || "The task's worker could not be loaded."}\n`;
    listener({ type: 'log', entries: [{ kind: 'error', text }], dropped: 0 });
    listener({ type: 'exit', code: 1 });
  };
  worker.postMessage({
    volume: volume.name,
    root,
    served: new URL(TASKS, location.href).href,
    script: path.resolve(root, definition.script),
    cwd: path.resolve(root, definition.work),
    args: definition.args,
    env: definition.env,
  } satisfies Launch);
  return stop;
}
