/** Filer's errors, which have the numbers of an old libuv and not Linux's. */

const KINDS = {
  EACCES: [3, 'permission denied'],
  EBADF: [9, 'bad file descriptor'],
  EBUSY: [10, 'resource busy or locked'],
  EINVAL: [18, 'invalid argument'],
  ENOTDIR: [27, 'not a directory'],
  EISDIR: [28, 'illegal operation on a directory'],
  ENOENT: [34, 'no such file or directory'],
  EEXIST: [47, 'file already exists'],
  EPERM: [50, 'operation not permitted'],
  ELOOP: [51, 'too many symbolic links encountered'],
  ENOTEMPTY: [53, 'directory not empty'],
  EIO: [55, 'i/o error'],
  ENOTMOUNTED: [1000, 'not mounted'],
  EFILESYSTEMERROR: [1001, "missing super node, use 'FORMAT' flag to format filesystem."],
  ENOATTR: [1002, 'attribute does not exist'],
} as const;

type Code = keyof typeof KINDS;

/** What a call fails with. Its `name` is its `code`. */
export interface FilerError extends Error {
  code: string;
  errno: number;
  path?: string;
}

export type FilerErrorClass = new (message?: string | null, path?: string) => FilerError;
type ErrorClasses = Record<Code | (typeof KINDS)[Code][0], FilerErrorClass>;

function defineClass(code: string, errno: number, description: string): FilerErrorClass {
  return class extends Error {
    override name = code;
    code = code;
    errno = errno;
    declare path?: string;

    constructor(message?: string | null, path?: string) {
      super();
      // Assigned, so that it is enumerable and survives `JSON.stringify`.
      this.message = message || description;
      if (path) this.path = path;
    }

    override toString(): string {
      return `${this.name}: ${this.message}${this.path ? `, '${this.path}'` : ''}`;
    }
  };
}

/** The error classes, each under its code and its number: `Errors.EEXIST` is `Errors[47]`. */
export const Errors = Object.fromEntries(
  Object.entries(KINDS).flatMap(([code, [errno, description]]) => {
    const made = defineClass(code, errno, description);
    return [code, errno].map((key) => [key, made]);
  }),
) as ErrorClasses;

/** A volume's error in Filer's form. One that Filer has no class for, such as `ENOSPC`, stays as it is. */
export function toFilerError(error: unknown, path?: string): unknown {
  if (!(error instanceof Error) || !('code' in error) || typeof error.code !== 'string') return error;
  if (/^ERR_(INVALID_|OUT_OF_RANGE|UNKNOWN_ENCODING)/.test(error.code)) return new Errors.EINVAL(error.message, path);
  const code = error.code === 'ENODATA' ? 'ENOATTR' : error.code;
  if (!Object.hasOwn(KINDS, code)) return error;
  const Class = Errors[code as Code];
  if (error instanceof Class) return error;
  const { detail, path: reported } = error as { detail?: string; path?: string };
  return new Class(detail, reported ?? path);
}
