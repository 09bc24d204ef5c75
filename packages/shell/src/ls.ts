import { type Place, toOptions, toPath } from './arguments.ts';
import type { Files, Stats } from './fs.ts';
import { type Entry, examine, readTree } from './tree.ts';

/** The options of `ls`. */
export interface LsOptions {
  /** Gives each directory its `contents`. */
  recursive?: boolean | undefined;
  /** Describes what a link leads to, and not the link. */
  dereference?: boolean | undefined;
}

/** The stats of an entry, with its name. */
export type LsEntry = Stats & {
  name: string;
  /** The absolute path. */
  path: string;
  /** With `recursive`, what is in a directory. One that the listing is already inside has none. */
  contents?: LsEntry[];
};

export async function ls(fs: Files, place: Place, given: string, options?: LsOptions): Promise<LsEntry[]> {
  const path = toPath(place, given);
  const { recursive = false, dereference = false } = toOptions(options, {
    recursive: 'boolean',
    dereference: 'boolean',
  });
  const top = await readTree(fs, path, { recursive, dereference });
  const stats = await examine(fs, top);
  const contentsOf = ({ children }: Entry): LsEntry[] =>
    children.flatMap((child) => {
      const own = stats.get(child);
      if (!own) return [];
      const entry: LsEntry = Object.assign(own, { name: child.name, path: child.path });
      if (recursive && child.kind === 'directory' && !child.repeated) entry.contents = contentsOf(child);
      return [entry];
    });
  return contentsOf(top);
}
