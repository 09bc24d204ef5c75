/** What passes between the page and a task's worker. */

export interface Launch {
  volume: string;
  root: string;
  /** The URL under which the service worker serves `root`. */
  served: string;
  /** Absolute paths in the volume. */
  script: string;
  cwd: string;
  args: string[];
  env: Record<string, string>;
}

export interface Entry {
  kind: 'out' | 'warning' | 'error' | 'note';
  /** With its line end, if it has one. */
  text: string;
}

export type Report =
  | { type: 'log'; entries: Entry[]; dropped: number }
  /** The tasks that depend on this one may start. */
  | { type: 'ready' }
  | { type: 'exit'; code: number };
