/** A volume's relative paths start at `/`. A task's start at its working directory. */

import { Buffer, type FileSystem } from 'cairnfs';
import { intercept, methodsOf } from './intercept.ts';

/** Which arguments are paths, where that is not the first alone. A link's target is stored as it is given. */
const PATHS: Record<string, number[]> = { copyFile: [0, 1], cp: [0, 1], link: [0, 1], rename: [0, 1], symlink: [1] };

/** `..` is left to the volume, which knows about links. Descriptors, URLs and wrong values pass through. */
function from(cwd: string, path: unknown): unknown {
  const start = cwd.replace(/\/?$/, '/');
  if (typeof path === 'string') return path === '' || path.startsWith('/') ? path : start + path.replace(/^\.\/+/, '');
  const isRelative = path instanceof Uint8Array && path.length > 0 && path[0] !== 0x2f;
  return isRelative ? Buffer.concat([Buffer.from(start), path]) : path;
}

function resolved(call: string, args: unknown[], cwd: string): unknown[] {
  if (call !== 'glob') return args.map((arg, at) => ((PATHS[call] ?? [0]).includes(at) ? from(cwd, arg) : arg));
  const [pattern, ...rest] = args;
  const options = (typeof rest[0] === 'function' ? undefined : rest.shift()) as { cwd?: unknown } | undefined;
  return [pattern, { ...options, cwd: from(cwd, options?.cwd || '.') }, ...rest];
}

export function startPathsAt(fs: FileSystem, cwd: () => string): void {
  for (const owner of [fs.realpath, fs.realpathSync, fs, fs.promises]) {
    for (const name of methodsOf(owner)) {
      intercept(owner, name, (call, args) => call(...resolved(name.replace(/Sync$/, ''), args, cwd())));
    }
  }
}
