import type { Volume } from 'cairnfs';

/** What every panel is given. */
export interface Workbench {
  readonly volume: Volume;
  /** The project's directory: '/project'. */
  readonly root: string;
  /** Shows a failure to the user in words. `doing` is like 'Could not save a.txt'. */
  report(doing: string, error: unknown): void;
  /** Opens a file, by its absolute path in the volume, in the editor. */
  open(path: string, place?: Place): void;
}

/** A place in a file. Lines count from 1, and columns from 0. */
export interface Place {
  line: number;
  column?: number;
  /** How many characters to select. */
  length?: number;
}

export interface Panel {
  /** Called each time the panel is shown. */
  shown?(): void;
}
