export { type DatabaseOptions, openVfs, type Sqlite3, type Vfs, type VfsOptions } from './open-vfs.ts';
