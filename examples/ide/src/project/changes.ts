/** One watcher for every panel. It hears this tab, the terminal, tasks and other tabs alike. */
import { path as posix, type Volume } from 'cairnfs';
import type { Workbench } from '../workbench.ts';
import { isWithin } from './paths.ts';

const GATHER_MS = 25;

/** The paths that came, went or changed. Anything below one of them may have changed too. */
export type Changes = ReadonlySet<string>;
export type OnChange = (listener: (changes: Changes) => unknown) => void;

export function affects(changes: Changes, path: string): boolean {
  return changes.has(path) || (path !== '/' && affects(changes, posix.dirname(path)));
}

export function watchProject(volume: Volume, root: string, report: Workbench['report']): OnChange {
  const listeners: Parameters<OnChange>[0][] = [];
  let gathered = new Set<string>();

  function tell(): void {
    const changes = gathered;
    gathered = new Set();
    for (const listener of listeners) listener(changes);
  }

  // A watcher of `root` itself would be lost if that were removed and made again.
  const watcher = volume.fs.watch('/', { recursive: true }, (_type, name) => {
    const path = name === null ? root : `/${name}`;
    if (!isWithin(path, root)) return;
    if (gathered.size === 0) setTimeout(tell, GATHER_MS);
    gathered.add(path);
  });
  watcher.on('error', (error) => report('Changes can no longer be shown. Reload the page', error));
  return (listener) => void listeners.push(listener);
}
