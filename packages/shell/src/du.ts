import { outOfRange } from '@cairnfs/core';
import { type Place, spell, toList, toOperand, toOptions } from './arguments.ts';
import { type Files, identity } from './fs.ts';
import { type Entry, examine, readAny } from './tree.ts';

/** The options of `du`. */
export interface DuOptions {
  /** Adds up the lengths of files and links, and not the blocks that they take. */
  apparentSize?: boolean | undefined;
  /** Lists files as well as directories. */
  all?: boolean | undefined;
  /** Lists only this many levels below each path. All levels are counted. */
  maxDepth?: number | undefined;
  /** Counts what links lead to. */
  dereference?: boolean | undefined;
}

/** Sizes in bytes. A file that has several names counts once, under the first. */
export interface DiskUsage {
  total: number;
  /** Each directory comes after what is in it. */
  entries: { path: string; size: number }[];
}

export async function du(fs: Files, place: Place, paths: unknown, options?: DuOptions): Promise<DiskUsage> {
  const operands = toList(paths).map((path) => toOperand(place, path));
  const {
    apparentSize,
    all,
    maxDepth = Infinity,
    dereference = false,
  } = toOptions(options, { apparentSize: 'boolean', all: 'boolean', maxDepth: 'number', dereference: 'boolean' });
  if (!(maxDepth >= 0)) throw outOfRange('options.maxDepth', '>= 0', maxDepth);
  const usage: DiskUsage = { total: 0, entries: [] };
  const counted = new Set<string>();
  for (const operand of operands) {
    const kind = await (dereference ? fs.stat(spell(operand)) : fs.lstat(spell(operand)));
    const top = await readAny(fs, operand.path, kind, { dereference, once: true });
    const stats = await examine(fs, top);
    const measure = (entry: Entry, depth: number): number => {
      const own = stats.get(entry);
      if (!own || counted.has(identity(own))) return 0;
      counted.add(identity(own));
      const isDirectory = entry.kind === 'directory';
      let size = apparentSize ? (isDirectory ? 0 : own.size) : own.blocks * 512;
      for (const child of entry.children) size += measure(child, depth + 1);
      if (depth <= maxDepth && (isDirectory || all || depth === 0)) usage.entries.push({ path: entry.path, size });
      return size;
    };
    usage.total += measure(top, 0);
  }
  return usage;
}
