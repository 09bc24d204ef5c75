/**
 * The hidden directory that an import is unpacked in. It is as high up as a rename to the target allows, mostly at `/`,
 * so that it is outside the target and the next import into any directory finds it if its tab has died.
 */

import type { FileSystemPromises, Volume } from '@cairnfs/cairnfs';
import { fsError, isFsError, nameFromBytes, nameToText, path as posix } from '@cairnfs/core';
import { below, spell, unless } from '../paths.ts';
import { type Claim, claim, isAbandoned, isStageName } from './claim.ts';

export const realPath = async (fs: FileSystemPromises, path: string): Promise<string> =>
  nameFromBytes(await fs.realpath(spell(path), 'buffer'));

/** The directories that could hold a stage for `dir`, highest first: those at or above it, on its filesystem. */
async function holdersFor(volume: Volume, dir: string): Promise<string[]> {
  const fs = volume.fs.promises;
  const real = await (dir === '/' ? realPath(fs, dir) : unless(realPath(fs, dir), 'ENOENT'));
  if (real === undefined) return holdersFor(volume, posix.dirname(dir));
  const paths = [real];
  const points = new Set(['/', ...volume.mounts().map(({ path }) => path)]);
  while (!points.has(paths[0]!)) paths.unshift(posix.dirname(paths[0]!));
  const stats = await Promise.all(paths.map((path) => fs.stat(spell(path))));
  const last = stats.at(-1)!;
  if (!last.isDirectory()) throw fsError('ENOTDIR', { path: nameToText(dir) });
  // A handle from `connectVolume` is not told of its owner's mounts.
  return paths.slice(stats.findLastIndex(({ dev }) => dev !== last.dev) + 1);
}

/**
 * Makes or removes a stage, and leaves the directory that holds it with the time that it had. Says whether that could
 * be done in a transaction, which cannot change a mount.
 */
async function unnoticed(
  volume: Volume,
  holder: string,
  change: (fs: FileSystemPromises) => Promise<unknown>,
): Promise<boolean> {
  const action = async (fs: FileSystemPromises): Promise<true> => {
    const { atimeMs, mtimeMs } = await fs.stat(spell(holder));
    await change(fs);
    await unless(fs.utimes(spell(holder), new Date(atimeMs), new Date(mtimeMs)), 'EPERM', 'ENOTSUP');
    return true;
  };
  if (await unless(volume.transaction(action), 'EXDEV', 'ENOTSUP')) return true;
  await action(volume.fs.promises);
  return false;
}

/** What is in it goes first, outside the transaction, which would keep a copy of it all. */
async function remove(volume: Volume, holder: string, name: string): Promise<void> {
  const path = below(holder, name);
  const options = { recursive: true, force: true };
  await volume.fs.promises.rm(spell(`${path}/tree`), options);
  await unnoticed(volume, holder, (fs) => fs.rm(spell(path), options));
}

async function sweep(volume: Volume, holder: string): Promise<number> {
  const fs = volume.fs.promises;
  let count = 0;
  for (const name of (await unless(fs.readdir(spell(holder)), 'EACCES'))?.filter(isStageName) ?? []) {
    const stats = await unless(fs.lstat(spell(below(holder, name))), 'ENOENT');
    if (!stats?.isDirectory() || !(await isAbandoned(name, stats.mtimeMs))) continue;
    // It may be another user's.
    await unless(
      remove(volume, holder, name).then(() => count++),
      'EACCES',
      'EPERM',
    );
  }
  return count;
}

export async function sweepFor(volume: Volume, dir: string): Promise<number> {
  let count = 0;
  for (const holder of await holdersFor(volume, dir)) count += await sweep(volume, holder);
  return count;
}

export class Stage {
  readonly path: string;
  /** What becomes the target. */
  readonly tree: string;
  /**
   * Where there are no transactions: what the import has replaced so far. It may be the only copy, so it is never
   * swept.
   */
  readonly replaced: string;
  /** The permission bits that the handle's umask lets through. */
  unmasked = 0;
  hasTransactions = false;
  readonly #volume: Volume;
  readonly #holder: string;
  readonly #claim: Claim;

  private constructor(volume: Volume, holder: string, claimed: Claim) {
    this.#volume = volume;
    this.#holder = holder;
    this.#claim = claimed;
    this.path = below(holder, claimed.name);
    this.tree = `${this.path}/tree`;
    this.replaced = `${this.path}-replaced`;
  }

  static async open(volume: Volume, dir: string): Promise<Stage> {
    const holders = await holdersFor(volume, dir);
    const claimed = await claim();
    for (let at = 0; ; at++) {
      const stage = new Stage(volume, holders[at]!, claimed);
      try {
        await stage.#make();
        return stage;
      } catch (error) {
        if (isFsError(error, 'EACCES') && at < holders.length - 1) continue;
        claimed.release();
        throw isFsError(error) ? fsError(error.code, { ...error, path: nameToText(dir) }) : error;
      }
    }
  }

  async #make(): Promise<void> {
    await sweep(this.#volume, this.#holder);
    this.hasTransactions = await unnoticed(this.#volume, this.#holder, async (fs) => {
      const [path, tree] = [spell(this.path), spell(this.tree)];
      await fs.mkdir(path, 0o700);
      const [, { mode }] = await Promise.all([fs.mkdir(tree), fs.stat(tree)]);
      this.unmasked = mode & 0o777;
    });
  }

  /** It never fails: the import's outcome is settled, and a stage that stays is swept like that of a dead tab. */
  async close(): Promise<void> {
    await remove(this.#volume, this.#holder, this.#claim.name).catch(() => {});
    this.#claim.release();
  }
}
