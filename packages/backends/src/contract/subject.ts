import type { Bytes } from '@cairnfs/core';
import type { Backend } from '../backend.ts';

/** What a backend can do beyond reading. The contract checks each that is declared, and the refusal of each that is not. */
export type Capability =
  /** Without it, every change is `EROFS`. Without one of the others, its requests are `ENOTSUP` or `EROFS`. */
  | 'write'
  | 'symlinks'
  | 'hardLinks'
  /** `chmod` and `chown`. */
  | 'modes'
  /** `utimes`. */
  | 'times'
  | 'xattrs'
  | 'renameDirectories'
  /** `watch` reports the driver's own changes. */
  | 'watch'
  /** A descriptor keeps its file through a rename or an unlink, and one from `openVersion` through a write. */
  | 'stableDescriptors'
  /** A second driver, opened after the first has closed, finds its changes. */
  | 'reopen';

/** Files by their paths, which have no leading slash. `null` is a directory, and comes before what it holds. */
export type Tree = ReadonlyMap<string, Bytes | null>;

/** The backend that `driverContract` is to test. */
export interface Subject {
  capabilities: readonly Capability[];
  /** A new backend for each case. One without `'write'` must hold `tree`. One with it is empty, or holds `tree`. */
  create(tree: Tree): Backend | Promise<Backend>;
  /** Leaves the backend that was created last with room for a few kilobytes. Without it, a full storage is not tested. */
  fill?: (() => void) | undefined;
}

/** One test, for any runner. */
export interface ContractCase {
  name: string;
  /** Rejects if the backend breaks the contract. */
  run(): Promise<void>;
}
