/** `cairnfs/backends`: what can be mounted, and what it takes to write a backend. */
export * from '@cairnfs/backends';
export { compareNames, fsError, isFsError } from '@cairnfs/core';
export type {
  Bytes,
  Change,
  ChangeListener,
  Chroot,
  DirectoryEntry,
  Driver,
  DriverEvents,
  DriverRequest,
  DriverResult,
  ErrorCode,
  FileVersion,
  Op,
  Operations,
  Space,
  Stat,
} from '@cairnfs/core';
