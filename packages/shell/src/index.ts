export type { CatOptions, RmOptions, TouchOptions } from './basics.ts';
export type { CpOptions } from './cp.ts';
export type { DiskUsage, DuOptions } from './du.ts';
export type { FindOptions } from './find.ts';
export type { ShellFs } from './fs.ts';
export type { LsEntry, LsOptions } from './ls.ts';
export { Shell, type ShellOptions, type ShellPromises } from './shell.ts';
export type { TargetOptions } from './targets.ts';
