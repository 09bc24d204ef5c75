/** Linux's number and libuv's wording for each code, as Node reports them. */
const SYSTEM_ERRORS = {
  EPERM: [1, 'operation not permitted'],
  ENOENT: [2, 'no such file or directory'],
  EIO: [5, 'i/o error'],
  E2BIG: [7, 'argument list too long'],
  EBADF: [9, 'bad file descriptor'],
  EAGAIN: [11, 'resource temporarily unavailable'],
  ENOMEM: [12, 'not enough memory'],
  EACCES: [13, 'permission denied'],
  EBUSY: [16, 'resource busy or locked'],
  EEXIST: [17, 'file already exists'],
  EXDEV: [18, 'cross-device link not permitted'],
  ENODEV: [19, 'no such device'],
  ENOTDIR: [20, 'not a directory'],
  EISDIR: [21, 'illegal operation on a directory'],
  EINVAL: [22, 'invalid argument'],
  EMFILE: [24, 'too many open files'],
  EFBIG: [27, 'file too large'],
  ENOSPC: [28, 'no space left on device'],
  EROFS: [30, 'read-only file system'],
  ENAMETOOLONG: [36, 'name too long'],
  ENOSYS: [38, 'function not implemented'],
  ENOTEMPTY: [39, 'directory not empty'],
  ELOOP: [40, 'too many symbolic links encountered'],
  ENODATA: [61, 'no data available'],
  ENOTSUP: [95, 'operation not supported on socket'],
  ESTALE: [116, 'stale file handle'],
  EMEDIUMTYPE: [124, 'wrong medium type'],
  ECANCELED: [125, 'operation canceled'],
  ENOKEY: [126, 'required key not available'],
  EKEYREJECTED: [129, 'key was rejected by service'],
} as const;

/** The `code` of a system error, such as `'ENOENT'`. */
export type ErrorCode = keyof typeof SYSTEM_ERRORS;

/** Where a failure happened, and why when the code alone does not say. */
export interface ErrorContext {
  syscall?: string | undefined;
  path?: string | undefined;
  dest?: string | undefined;
  /** The cause in words, for failures that Linux has no counterpart to. It ends the message. */
  detail?: string | undefined;
}

/** An error with the fields of Node's system errors. */
export interface FsError extends Error, ErrorContext {
  code: ErrorCode;
  /** Linux's number for the code, negated as in Node. */
  errno: number;
}

/** Builds the error that Node would, with the same message and the same own properties. */
export function fsError(code: ErrorCode, context: ErrorContext = {}): FsError {
  const [errno, description] = SYSTEM_ERRORS[code];
  const { syscall, path, dest, detail } = context;
  let message = `${code}: ${description}`;
  if (syscall !== undefined) message += `, ${syscall}`;
  if (path !== undefined) message += ` '${path}'`;
  if (dest !== undefined) message += ` -> '${dest}'`;
  if (detail !== undefined) message += ` (${detail})`;
  const error: FsError = Object.assign(new Error(message), { errno: -errno, code });
  if (syscall !== undefined) error.syscall = syscall;
  if (path !== undefined) error.path = path;
  if (dest !== undefined) error.dest = dest;
  if (detail !== undefined) error.detail = detail;
  return error;
}

/** Whether `error` is a system error, and has `code` if one is given. */
export function isFsError(error: unknown, code?: ErrorCode): error is FsError {
  if (!(error instanceof Error) || !('code' in error) || !('errno' in error)) return false;
  if (code !== undefined) return error.code === code;
  return typeof error.code === 'string' && Object.hasOwn(SYSTEM_ERRORS, error.code);
}

/** Node's error for a `readFile` of more than 2 GiB. */
export function fileTooLarge(size: number): RangeError {
  const error = new RangeError(`File size (${size}) is greater than 2 GiB`);
  return Object.assign(error, { code: 'ERR_FS_FILE_TOO_LARGE' });
}

/** How the `detail` starts in the error for a write that was acknowledged and then lost. Its `path` is that write's. */
export const LOST_WRITE = 'acknowledged but';

/** What a driver answers with after `close`. */
export function volumeClosed(): FsError {
  return fsError('EBADF', { detail: 'the volume is closed' });
}

/** Any thrown value in words, for the `detail` of another error. */
export function describeError(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return error.name === 'Error' ? error.message : `${error.name}: ${error.message}`;
}
