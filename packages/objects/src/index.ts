/** `cairnfs/objects`: values kept as files in a volume, and readers of JSON, JSON6 and JSOX. */

export type { Class, Decoder, Encoder } from './jsox/classes.ts';
export type { TextError } from './jsox/source.ts';
export { type SeededRandom, seededRandom } from './random.ts';
export { type JSOXOptions, type Reader, type ReadOptions, readJSON, readJSON6, readJSOX } from './readers/readers.ts';
export type { DocumentRoot, StoredDocument } from './store/documents.ts';
export { type ObjectStore, openObjectStore } from './store/object-store.ts';
export type { GetOptions, ObjectId, ObjectStoreOptions, PutOptions, UpdateOptions } from './store/options.ts';
