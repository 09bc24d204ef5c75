export { zipCrc32 } from './crc32.ts';
export { readZipDirectory, type ZipDirectoryOptions } from './directory.ts';
export { archivePathParts, type NameDecoder } from './entry-name.ts';
export { assertZipReadable, type ZipEntry, zipContentOffset } from './entry.ts';
export * from './faults.ts';
export * from './layout.ts';
