export { type Bytes, type FsError, path } from '@cairnfs/core';
export type * from '@cairnfs/fs';
export { Buffer } from '@cairnfs/fs';
export { IndexedDBStore, MemoryStore } from '@cairnfs/store';
export type { Answers, Entry, KeyRange, Query, Store, Write } from '@cairnfs/store';
export type { VolumeOptions } from './options.ts';
export { serve, type ServeOptions, type Server } from './serving/serve.ts';
export type { StoreKind, Volume, VolumeEvent } from './volume.ts';
export { deleteVolume, listVolumes, openVolume } from './volumes.ts';
