import { type Chroot, lexical, nameFromText } from '@cairnfs/core';
import { invalidArgument } from '../options.ts';

/** The options of `volume.scope`. */
export interface ScopeOptions {
  /** Every change is refused with `EROFS`. */
  readOnly?: boolean | undefined;
}

/** The options of `volume.share`. */
export interface ShareOptions extends ScopeOptions {
  /** The directory that is `/` at the other end. Default: `/`. */
  root?: string;
}

/** A misspelt option is refused, since one that was ignored would give away more than was meant. */
export function toChroot(options: unknown, takesRoot: boolean, root: unknown): Chroot {
  const names = takesRoot ? ['root', 'readOnly'] : ['readOnly'];
  if (typeof options !== 'object' || !options || Object.keys(options).some((name) => !names.includes(name))) {
    throw invalidArgument(`The options must be an object with only ${names.join(' and ')}`);
  }
  const { readOnly = false } = options as ScopeOptions;
  if (typeof readOnly !== 'boolean') throw invalidArgument("The option 'readOnly' must be a boolean");
  if (typeof root !== 'string' || !root || root.includes('\0')) throw invalidArgument('The root must be a path');
  return { root: lexical.resolve(nameFromText(root)), readOnly };
}
