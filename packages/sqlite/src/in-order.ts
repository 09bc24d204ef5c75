import type { FileSystem, Volume } from '@cairnfs/cairnfs';

/** The calls that this package does not wait for, so that they share the commit of the blocking call behind them. */
const UNHEARD = ['write', 'rm', 'unlink', 'close'] as const;

/**
 * The volume's `fs`, on which no blocking call overtakes one of those. A volume in memory, or a mount, can hold an
 * asynchronous call back, and an old page would then land on a newer one. So there they are made at once.
 */
export function inOrder(volume: Volume): FileSystem {
  const { fs } = volume;
  if (volume.store !== 'memory' && volume.mounts().length === 0) return fs;
  const atOnce =
    (name: (typeof UNHEARD)[number]) =>
    (...args: unknown[]): void => {
      try {
        Reflect.apply(fs[`${name}Sync`], fs, args.slice(0, -1));
      } catch {
        // The callback would have ignored it.
      }
    };
  return Object.assign(Object.create(fs), Object.fromEntries(UNHEARD.map((name) => [name, atOnce(name)])));
}
