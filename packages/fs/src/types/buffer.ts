/**
 * The type of `Buffer`. In an app that has `@types/node` it is the global one, so that values pass freely between
 * `fs` and code written for Node. Any other app gets the declarations here, and needs no other package.
 */

/** The encodings of text. At run time any letter case will do. */
export type Encoding =
  | 'utf8'
  | 'utf-8'
  | 'utf16le'
  | 'utf-16le'
  | 'ucs2'
  | 'ucs-2'
  | 'latin1'
  | 'binary'
  | 'ascii'
  | 'hex'
  | 'base64'
  | 'base64url';

type Endian = 'LE' | 'BE';
type Integer = 'Int' | 'UInt' | 'Uint';
type Fixed = `${Integer}8` | `${`${Integer}${16 | 32}` | 'Float' | 'Double'}${Endian}`;
type Big = `Big${Integer}64${Endian}`;
type Needle = string | number | Uint8Array;

type NumberMethods = Record<`read${Fixed}`, (offset?: number) => number> &
  Record<`write${Fixed}`, (value: number, offset?: number) => number> &
  Record<`read${Big}`, (offset?: number) => bigint> &
  Record<`write${Big}`, (value: bigint, offset?: number) => number> &
  Record<`read${Integer}${Endian}`, (offset: number, byteLength: number) => number> &
  Record<`write${Integer}${Endian}`, (value: number, offset: number, byteLength: number) => number>;

interface PortableBuffer extends Uint8Array<ArrayBuffer>, NumberMethods {
  toString(encoding?: Encoding, start?: number, end?: number): string;
  toJSON(): { type: 'Buffer'; data: number[] };
  write(text: string, encoding?: Encoding): number;
  write(text: string, offset: number, encoding?: Encoding): number;
  write(text: string, offset: number, length: number, encoding?: Encoding): number;
  equals(other: Uint8Array): boolean;
  compare(other: Uint8Array, otherStart?: number, otherEnd?: number, start?: number, end?: number): -1 | 0 | 1;
  copy(target: Uint8Array, targetStart?: number, start?: number, end?: number): number;
  /** A view of the same memory, not a copy. */
  slice(start?: number, end?: number): PortableBuffer;
  subarray(start?: number, end?: number): PortableBuffer;
  fill(value: Needle, start?: number, end?: number, encoding?: Encoding): this;
  indexOf(value: Needle, start?: number, encoding?: Encoding): number;
  lastIndexOf(value: Needle, start?: number, encoding?: Encoding): number;
  includes(value: Needle, start?: number, encoding?: Encoding): boolean;
  swap16(): this;
  swap32(): this;
  swap64(): this;
}

interface PortableBufferClass {
  [Symbol.hasInstance](value: unknown): value is PortableBuffer;
  from(text: string, encoding?: Encoding): PortableBuffer;
  /** A view of the same memory, not a copy. */
  from(memory: ArrayBuffer, byteOffset?: number, length?: number): PortableBuffer;
  from(bytes: ArrayLike<number>): PortableBuffer;
  alloc(size: number, fill?: Needle, encoding?: Encoding): PortableBuffer;
  allocUnsafe(size: number): PortableBuffer;
  allocUnsafeSlow(size: number): PortableBuffer;
  copyBytesFrom(view: ArrayBufferView & ArrayLike<unknown>, offset?: number, length?: number): PortableBuffer;
  concat(list: readonly Uint8Array[], totalLength?: number): PortableBuffer;
  compare(a: Uint8Array, b: Uint8Array): -1 | 0 | 1;
  byteLength(value: string | ArrayBufferView | ArrayBuffer, encoding?: Encoding): number;
  isBuffer(value: unknown): value is PortableBuffer;
  isEncoding(name: string): boolean;
}

export type BufferClass = typeof globalThis extends { Buffer: infer Global } ? Global : PortableBufferClass;
export type BufferInstance = ReturnType<BufferClass['alloc']>;
