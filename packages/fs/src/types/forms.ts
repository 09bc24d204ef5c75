/** A function's type is written once, as its arguments and its result, and these make each form's from that. */

export type Form = 'sync' | 'promise' | 'callback';

/** What a call fails with. */
export interface FileSystemError extends Error {
  /** A system error such as `ENOENT`, or one of Node's own, such as `ERR_FS_EISDIR`. */
  code: string;
  errno?: number;
  syscall?: string;
  path?: string;
  /** The second path of `rename`, `link`, `symlink` and `copyFile`. */
  dest?: string;
}

/** Gets an error, or `null` and the results. */
export type Callback<Results extends unknown[] = []> = (error: FileSystemError | null, ...results: Results) => void;

type OrUndefined<Values extends unknown[]> = { [At in keyof Values]: Values[At] | undefined };

/** One overload for each number of optional arguments that come before the callback. */
type WithCallback<Needed extends unknown[], Optional extends unknown[], Done> = (Optional extends [
  ...infer Fewer,
  unknown,
]
  ? WithCallback<Needed, Fewer, Done>
  : unknown) &
  ((...args: [...Needed, ...OrUndefined<Optional>, callback: Done]) => void);

/** `@types/node` reads the type of `util.promisify(f)` from this member. As there, it exists only as a type. */
export interface Promisified<Signature> {
  __promisify__: Signature;
}

/** One signature in one form. An intersection of several is a list of overloads. */
export type Fn<F extends Form, Needed extends unknown[], Optional extends unknown[] = [], Result = void> = {
  sync: (...args: [...Needed, ...Partial<Optional>]) => Result;
  promise: (...args: [...Needed, ...Partial<Optional>]) => Promise<Result>;
  callback: WithCallback<Needed, Optional, Callback<[Result] extends [void] ? [] : [result: Result]>> &
    Promisified<(...args: [...Needed, ...Partial<Optional>]) => Promise<Result>>;
}[F];
