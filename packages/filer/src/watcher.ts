/**
 * Filer watches names, not files: the path need not exist. Every event is a `change` with an absolute path, and a
 * directory changes when a name in it comes or goes. So each watcher filters the changes of the whole volume.
 */

import type { FileSystem } from '@cairnfs/cairnfs';
import { path as paths } from './path.ts';

export type WatchListener = (event: 'change', filename: string) => void;

/** What `watch` gives. */
export class FSWatcher {
  readonly #path: string;
  readonly #isRecursive: boolean;
  #listeners: WatchListener[] = [];
  #source: { close(): void } | undefined;
  #isClosed = false;
  /** The paths that were reported for the commit that is being delivered. */
  readonly #reported = new Set<string>();

  /** `whenReady` gives the volume's `fs` in the watcher's turn among the calls. */
  constructor(path: string, isRecursive: boolean, whenReady: (start: (fs: FileSystem) => void) => void) {
    this.#path = path;
    this.#isRecursive = isRecursive;
    whenReady((fs) => {
      if (this.#isClosed) return;
      const source = fs.watch('/', { recursive: true }, (kind, name) => this.#receive(kind, name));
      // It fails only if the volume has gone, and then nothing changes any more.
      this.#source = source.on('error', () => this.close());
    });
  }

  /** Adds a listener. The only event is `change`. */
  on(event: string, listener: WatchListener): this {
    if (event === 'change') this.#listeners.push(listener);
    return this;
  }

  /** Removes a listener. */
  off(event: string, listener: WatchListener): this {
    if (event === 'change') this.#listeners = this.#listeners.filter((each) => each !== listener);
    return this;
  }

  /** Removes the listeners, and goes on watching. */
  removeAllListeners(event = 'change'): this {
    if (event === 'change') this.#listeners = [];
    return this;
  }

  /** Stops watching, and removes the listeners. */
  close(): void {
    this.#isClosed = true;
    this.#source?.close();
    this.removeAllListeners();
  }

  #receive(kind: string, name: string | null): void {
    // More has happened than the volume remembers.
    if (name === null) return this.#report(this.#path);
    const path = `/${name}`;
    if (kind === 'rename') this.#report(paths.dirname(path));
    this.#report(path);
  }

  #report(path: string): void {
    const isBelow = this.#isRecursive && path.startsWith(paths.addTrailing(this.#path));
    if ((path !== this.#path && !isBelow) || this.#reported.has(path)) return;
    // A commit's events are all queued before the first is delivered.
    if (this.#reported.size === 0) queueMicrotask(() => this.#reported.clear());
    this.#reported.add(path);
    for (const listener of this.#listeners) {
      // A listener that throws loses no other event.
      queueMicrotask(() => this.#listeners.includes(listener) && listener('change', path));
    }
  }
}
