/**
 * The contract between what asks (`fs`, the HTTP handler) and what answers (the engine, the bridge to one).
 *
 * - A request is plain data, so it can cross a port, and one request does a whole job.
 * - Requests apply in the order they were made, each all or nothing, with Linux's rules and error codes.
 * - Arguments are already checked. Paths are as the caller spelled them (see `names.ts`), never normalised:
 *   `..` and trailing slashes mean something. A relative path starts at `/`.
 * - Bytes change owner. A request's `data` is a private copy that the driver may keep or transfer, and the
 *   bytes in a result belong to the caller.
 * - A failure is an `FsError` with a code. It names a `syscall` or `path` only where the caller could not
 *   know it: which step of a compound job failed, or which entry of a tree.
 */

/** Bytes in a buffer that can be transferred. */
export type Bytes = Uint8Array<ArrayBuffer>;

/** A path, or an open descriptor. */
export type FileRef = string | number;

/** What `stat` finds. */
export interface Stat {
  dev: number;
  ino: number;
  /** Type and permission bits. */
  mode: number;
  nlink: number;
  uid: number;
  gid: number;
  size: number;
  /** Stored content in units of 512 bytes. Holes count for nothing. */
  blocks: number;
  atimeMs: number;
  mtimeMs: number;
  ctimeMs: number;
  birthtimeMs: number;
  /** With `dev`, identifies the content: it changes on every write, and never comes back for other bytes. */
  version: number;
}

/** One name in what `readdir` lists. */
export interface DirectoryEntry {
  name: string;
  /** The `S_IFMT` bits of the entry's mode. */
  type: number;
  /** In a recursive listing, the path from the listed directory to this entry's; absent at the top. */
  parent?: string;
}

/** One version of a file, which later writes do not affect. */
export interface FileVersion {
  stat: Stat;
  /** Absolute, with every link resolved. */
  realPath: string;
  /** The whole content, for a regular file of at most `maxBytes`. */
  data?: Bytes;
  /** For a larger regular file, a read-only descriptor on this version. The caller closes it. */
  fd?: number;
}

/** Where a file has content, from some position on. What lies between the stretches is a hole, and reads as zeros. */
export interface Extents {
  /** The size of the file, or of the version that the descriptor reads. */
  size: number;
  /** The next stretches, in order. There may be more after the last. With none, the rest of the file is a hole. */
  stretches: [start: number, end: number][];
}

/** Space in bytes. `files` counts inodes. */
export interface Space {
  total: number;
  free: number;
  files: number;
}

/** What a volume holds, and the room that its origin has. */
export interface Usage {
  /** Files, directories and links, the root included. */
  files: number;
  /** Their content. A hole counts for nothing, and a copy counts although it shares its blocks. */
  bytes: number;
  /** The bytes that the origin may store, as the browser estimates them. */
  quota: number;
  /** What is left of `quota`. Everything that the origin stores takes from it. */
  free: number;
}

/** One thing that a check found wrong. */
export interface Problem {
  /** The file that it affects, if it is one with a name. */
  path?: string;
  /** The snapshot that has this file, if it is not the volume's own. */
  snapshot?: string;
  /** The part of the volume that is at fault. */
  kind: 'journal' | 'entry' | 'inode' | 'unreachable' | 'links' | 'content' | 'space' | 'snapshot';
  /** What is wrong, in words. */
  message: string;
}

/** The outcome of a check of a whole volume. */
export interface CheckReport {
  /** Whether the volume is sound now: no problem was found, or all were repaired. */
  ok: boolean;
  /** What was found, before any repair. */
  problems: Problem[];
  /** The paths under `/lost+found` that a repair made. */
  recovered: string[];
}

/** How far a check has come, in bytes. `total` is an estimate. */
export interface Progress {
  done: number;
  total: number;
}

/** The last step has the report. */
export interface CheckStep extends Progress {
  report?: CheckReport;
}

/** Node's options for `cp`. */
export interface CopyOptions {
  recursive: boolean;
  force: boolean;
  errorOnExist: boolean;
  dereference: boolean;
  verbatimSymlinks: boolean;
  preserveTimestamps: boolean;
  /** Whether a directory may be copied into one that exists. */
  merge: boolean;
  /** The `COPYFILE_*` flags. */
  mode: number;
}

/** What is at a path. With no `stat`, nothing is. */
export interface Fact {
  stat?: Stat;
  /** If the content was asked for: that of a small file that may be read, and otherwise `null`. */
  data?: Bytes | null;
}

export interface Survey {
  /** What was committed since the last survey. */
  changes: Change[];
  /** For this long nothing more is, unless this client asks for it. */
  trustMs: number;
  /** Absent unless the directory was named by its real path. With `isComplete` it has no other names. */
  found: { facts: [name: string, fact: Fact | null][]; isComplete: boolean } | undefined;
}

/** What opens an encrypted volume: a passphrase, a pair of them, 32 bytes, or a key of WebCrypto's. */
export type VolumeKey = string | readonly [string, string] | Uint8Array | CryptoKey;

/** The key that an encrypted volume's records are under, which a handle that is open can hand to a service worker. */
export interface DataKey {
  dataKey: CryptoKey;
}

export interface SnapshotRecord {
  name: string;
  /** No other snapshot of the volume has it, even one that takes the name later. */
  number: number;
  timeMs: number;
}

export interface Difference {
  path: string;
  kind: 'added' | 'removed' | 'modified';
  /** The `S_IFMT` bits. */
  type: number;
}

interface Operation<Arguments, Result = void> {
  arguments: Arguments;
  result: Result;
}

/** `follow: false` acts on a final symbolic link itself. It means nothing for a descriptor. */
interface Subject {
  file: FileRef;
  follow: boolean;
}

/** `beneath` is a directory. If `path`, with every link resolved, is outside it, the request is `EXDEV`. */
interface Confined {
  path: string;
  beneath?: string | undefined;
}

/** Unless the file has the `expected` version, or is missing where that is `null`, the request is `ESTALE`. */
interface Guarded extends Confined {
  expected?: number | null | undefined;
}

/** Every request, by its `op`. The names are those of the system calls. */
export interface Operations {
  stat: Operation<Subject, Stat>;
  statfs: Operation<{ path: string }, Space>;
  access: Operation<{ path: string; mode: number }>;
  realpath: Operation<{ path: string }, string>;
  readlink: Operation<{ path: string }, string>;
  /** Sorted by bytes. A recursive listing goes level by level and follows no link below `path`. */
  readdir: Operation<Confined & { recursive: boolean }, DirectoryEntry[]>;

  /** When recursive, gives the first directory that it made, as a prefix of `path`. */
  mkdir: Operation<{ path: string; mode: number; recursive: boolean }, string | undefined>;
  rmdir: Operation<{ path: string }>;
  unlink: Operation<{ path: string }>;
  /** A directory without `recursive` is `EISDIR` from the syscall `rm`. `force` excuses a missing path. */
  rm: Operation<{ path: string; recursive: boolean; force: boolean }>;
  rename: Operation<{ path: string; dest: string }>;
  link: Operation<{ path: string; dest: string }>;
  symlink: Operation<{ target: string; path: string }>;
  /** `mode` holds the `COPYFILE_*` flags. */
  copyFile: Operation<{ path: string; dest: string; mode: number }>;
  /**
   * Node's `cp`. What its own rules refuse names the syscall `cp`, and has Node's reason as its `detail`.
   * With `shallow` a directory is only made, and the result has the mode that a new one is to get once it is filled.
   */
  cp: Operation<{ path: string; dest: string; options: CopyOptions; shallow: boolean }, { mode?: number } | undefined>;

  chmod: Operation<Subject & { mode: number }>;
  /** An id of -1 stays as it is. */
  chown: Operation<Subject & { uid: number; gid: number }>;
  utimes: Operation<Subject & { atimeMs: number; mtimeMs: number }>;

  /** The four follow links. A value is bytes that mean nothing to the driver. A missing name is `ENODATA`. */
  getxattr: Operation<{ file: FileRef; name: string }, Bytes>;
  /** Sorted by bytes. */
  listxattr: Operation<{ file: FileRef }, string[]>;
  setxattr: Operation<{ file: FileRef; name: string; data: Bytes; only?: 'create' | 'replace' | undefined }>;
  removexattr: Operation<{ file: FileRef; name: string }>;

  open: Operation<{ path: string; flags: number; mode: number }, number>;
  close: Operation<{ fd: number }>;
  /** A `null` position uses and moves the descriptor's own. The result is short only at the end of the file. */
  read: Operation<{ fd: number; length: number; position: number | null }, Bytes>;
  /** Finds the content among a file's holes, as `SEEK_DATA` and `SEEK_HOLE` do. A driver without holes need not answer. */
  extents: Operation<{ file: FileRef; position: number }, Extents>;
  /** Writes all of `data`. */
  write: Operation<{ fd: number; data: Bytes; position: number | null }>;
  /** A path is opened for writing first, and a failure of that names the syscall `open`. */
  truncate: Operation<{ file: FileRef; length: number }>;
  /** Resolves once everything before it is flushed to disk. */
  fsync: Operation<{ fd: number }>;

  /** Opens a path with `flags`, or takes a descriptor at its position, and reads to the end. Errors name the step. */
  readFile: Operation<{ file: FileRef; flags: number }, Bytes>;
  /**
   * Opens a path with `flags` and `mode`, or takes a descriptor at its position, and writes. `data` is the bytes,
   * or a descriptor from `stage` whose whole content is written. Errors name the step. With no bytes a path is only
   * opened, unless `evenEmpty` asks for the write too.
   */
  writeFile: Operation<{
    file: FileRef;
    data: Bytes | number;
    flags: number;
    mode: number;
    flush: boolean;
    evenEmpty?: boolean;
  }>;
  /** Opens a file that has no name, for reading and writing: where a stream gathers before one `writeFile`. */
  stage: Operation<object, number>;
  /** Follows links and needs permission to read. A directory gives neither `data` nor `fd`. */
  openVersion: Operation<Confined & { maxBytes: number }, FileVersion>;
  /** Follows links. */
  statBeneath: Operation<Confined, Stat>;
  /** Gives a file the content of a descriptor from `stage`. It follows links, and makes missing directories. */
  writeBeneath: Operation<Guarded & { data: number }, { stat: Stat; created: boolean }>;
  /** Removes a file, a link or an empty directory. A link and its target must both be `beneath`. */
  removeBeneath: Operation<Guarded>;

  /** Resolves once every earlier request is stored. Each `guest` hears of a lost write apart from the handle. */
  flush: Operation<{ guest?: string }>;
  usage: Operation<object, Usage>;
  /** For a cache in front of the driver. `ahead` asks about up to `limit` entries of a directory, from `name` on. */
  survey: Operation<
    { ahead: { directory: string; name: string; limit: number; withData: boolean } | undefined },
    Survey
  >;
  /** Does the next part of the check numbered `job`, starting it if need be. `cancel` drops it instead. */
  check: Operation<{ job: number; repair: boolean; cancel: boolean }, CheckStep>;

  /** Has an encrypted volume open with `key` from now on, and with no other. */
  rekey: Operation<{ key: VolumeKey }>;
  /** A volume that is not encrypted has none. */
  dataKey: Operation<object, DataKey | undefined>;

  /** A name that is taken is `EEXIST`. In the other requests, one that is not is `ENOENT`. */
  snapshot: Operation<{ name: string }, SnapshotRecord>;
  /** Oldest first. */
  snapshots: Operation<object, SnapshotRecord[]>;
  restore: Operation<{ name: string }>;
  deleteSnapshot: Operation<{ name: string }>;
  /** Sorted by path. Without `to`, it compares with the volume as it is. */
  diff: Operation<{ from: string; to: string | undefined }, Difference[]>;
  /** Makes a request of a snapshot, which is read-only. It is `ESTALE` if the snapshot has not the given `number`. */
  inSnapshot: Operation<{ name: string; number?: number; request: DriverRequest }, unknown>;

  /** Starts a transaction and gives its number. With `priority`, other work waits for it, for a short while. */
  begin: Operation<{ priority: boolean }, number>;
  /** Makes a request in a transaction. After a conflict every such request is `EAGAIN`. */
  within: Operation<{ transaction: number; request: DriverRequest }, unknown>;
  /** Ends a transaction, and with `commit` stores it. Gives false if it met a conflict, and so changed nothing. */
  end: Operation<{ transaction: number; commit: boolean }, boolean>;
}

/**
 * Confines one request about files to a directory, in the same step as it is carried out. It is a field of the
 * request, `chroot`, and not a wrapper, so whatever looks at `op` or `data` needs no second case. In `within` and
 * `inSnapshot` it goes on the inner request. Requests about the whole volume take none.
 *
 * - Every path in the request, and every absolute link target on the way, starts at `root`. `..` stops there.
 * - `root` is looked up for each path, and no link is followed in that, so replacing a directory with a link cannot
 *   move a scope. If it is missing that is `ENOENT`, and if a part of it is a link or a file, `ENOTDIR`.
 * - To the request `root` is `/`, so it cannot be removed or renamed (`EBUSY`).
 * - Paths in results and errors start at `root`. A `Change` keeps the full path.
 * - A link's target is stored as it is given. Descriptors are not checked: that is for whoever sets `chroot`.
 *
 * A driver that cannot do this must not be handed such a request.
 */
export interface Chroot {
  /** Absolute, with no `.`, `..`, or doubled or trailing slash. It may be `/`. */
  root: string;
  /** Whether the request is answered as on a read-only volume, with `EROFS`. */
  readOnly: boolean;
}

/** The name of a request. */
export type Op = keyof Operations;
/** A request with its arguments. Without `K` it is any request, and `op` tells which. */
export type DriverRequest<K extends Op = Op> = {
  [P in K]: { op: P; chroot?: Chroot | undefined } & Operations[P]['arguments'];
}[K];
/** What a request is answered with. */
export type DriverResult<K extends Op = Op> = Operations[K]['result'];

/** One committed change. Paths are absolute, with every link resolved. */
export type Change =
  | { kind: 'create' | 'remove' | 'write' | 'attributes'; path: string; ino: number; type: number }
  | { kind: 'move'; path: string; dest: string; ino: number; type: number }
  /** More happened than the change log holds: anything may have changed. */
  | { kind: 'unknown' };

/** Hears of committed changes, oldest first. */
export type ChangeListener = (changes: readonly Change[]) => void;

/** A filesystem that answers requests: in the order they were made, each all or nothing. */
export interface Driver {
  /** Carries out one request. It rejects with an `FsError`, and may keep or transfer the `data` it is given. */
  call<K extends Op>(request: DriverRequest<K> & { op: K }): Promise<DriverResult<K>>;
  /** Present only on a driver that can answer without returning to the event loop. */
  callSync?: (<K extends Op>(request: DriverRequest<K> & { op: K }) => DriverResult<K>) | undefined;
  /**
   * Reports, in order, the changes that any handle commits from now on. Returns the function that stops it.
   * `since` is the time of day at which "now" was, for a watcher that has come across a port.
   */
  watch(listener: ChangeListener, since?: number): () => void;
  /** Finishes the requests already made, then lets go of everything. Later requests fail. */
  close(): Promise<void>;
}

/** How a driver tells its owner of trouble that belongs to no request. */
export interface DriverEvents {
  /** The driver has ended by itself, for this reason, and every request now fails with it. */
  onClose?: ((reason: Error) => void) | undefined;
  /** Work in the background failed. */
  onError?: ((error: Error) => void) | undefined;
}
