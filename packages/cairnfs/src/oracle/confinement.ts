/**
 * Keeps a sequence inside its directory on a real disk. Links and `..` can lead anywhere, so before each call
 * its paths are walked on that disk as it is then, and the call is left out if a walk would step outside.
 * The walk goes on past names that are missing, since `mkdir -p` does, and always follows a final link.
 */

import { path as posix } from '@cairnfs/core';
import type { FileSystem } from '@cairnfs/fs';
import type { Call } from './sequence.ts';

export type Disk = Pick<FileSystem, 'lstatSync' | 'readlinkSync' | 'readdirSync'>;

/** More than the kernel follows, so a walk that gets this far stands for a call that fails. */
const MAX_LINKS = 100;
const MAX_LISTING_DEPTH = 8;
/** The only calls that may name the sequence's directory itself. */
const HARMLESS = new Set(['stat', 'lstat', 'access', 'readdir', 'readlink', 'realpath']);

export function attempt<T>(look: () => T): T | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}

export interface Walk {
  /** The names from the sequence's directory to where the path ends. */
  names: string[];
  /** The target of each link on the way. */
  targets: string[];
}

/** Where a path below `root` leads, or nothing if it leaves `root` on the way. */
export function walk(disk: Disk, root: string, path: string): Walk | undefined {
  const names: string[] = [];
  const targets: string[] = [];
  const ahead = path.split('/');
  for (let name = ahead.shift(); name !== undefined && targets.length < MAX_LINKS; name = ahead.shift()) {
    if (name === '' || name === '.') continue;
    if (name === '..') {
      if (names.pop() === undefined) return undefined;
      continue;
    }
    const link = [root, ...names, name].join('/');
    const target = attempt(() => disk.readlinkSync(link));
    if (target === undefined) {
      names.push(name);
      continue;
    }
    targets.push(target);
    if (target.startsWith('/')) {
      if (!target.startsWith(`${root}/`)) return undefined;
      names.length = 0;
    }
    ahead.unshift(...target.slice(target.startsWith('/') ? root.length : 0).split('/'));
  }
  return { names, targets };
}

/** A recursive listing enters links, so each of them must stay inside too, and none may lead round in a circle. */
function listingIsConfined(disk: Disk, root: string, path: string, depth = 0): boolean {
  if (depth > MAX_LISTING_DEPTH || walk(disk, root, path) === undefined) return false;
  const children = attempt(() => disk.readdirSync(`${root}/${path}`)) ?? [];
  return children.every((child) => listingIsConfined(disk, root, `${path}/${child}`, depth + 1));
}

/** Whether a `..` follows a name. In places Node cancels the two without looking whether the name is a link. */
const climbsBack = (path: string): boolean => /(?:^|\/)(?!\.\.?\/)[^/]+\/(?:.*\/)?\.\.(?:\/|$)/.test(path);

export function isRecursive({ args }: Call): boolean {
  return args.some((argument) => 'value' in argument && Reflect.get(Object(argument.value), 'recursive') === true);
}

export function isConfined(disk: Disk, root: string, call: Call): boolean {
  return call.args.every((argument) => {
    if (!('path' in argument)) return true;
    const { path } = argument;
    const end = walk(disk, root, path);
    if (end === undefined || (end.names.length === 0 && !HARMLESS.has(call.name))) return false;
    if (call.name === 'realpath' && call.form !== 'promise') {
      return walk(disk, root, posix.normalize(`./${path}`))?.targets.some(climbsBack) === false;
    }
    // These go on to paths that Node joins, and so normalizes, itself.
    if (call.name === 'readdir' && isRecursive(call)) return !climbsBack(path) && listingIsConfined(disk, root, path);
    // A path through what is being removed could change its meaning half-way.
    if (call.name === 'rm' && isRecursive(call)) return !climbsBack(path);
    return true;
  });
}
