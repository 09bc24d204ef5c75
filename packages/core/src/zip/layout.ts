/** The numbers of the zip format, which is little-endian throughout. */

import type { Bytes } from '../driver.ts';

export const ZIP_LOCAL = 0x04034b50;
export const ZIP_DESCRIPTOR = 0x08074b50;
export const ZIP_CENTRAL = 0x02014b50;
export const ZIP_END = 0x06054b50;
export const ZIP_END_64 = 0x06064b50;
export const ZIP_LOCATOR_64 = 0x07064b50;

/** The fixed part of the header that precedes an entry's content. */
export const ZIP_LOCAL_BYTES = 30;
/** The fixed part of an entry's record in the directory. */
export const ZIP_CENTRAL_BYTES = 46;

export const ZIP_STORED = 0;
export const ZIP_DEFLATED = 8;

/** In a field of 32 bits: the value is in a zip64 field. */
export const ZIP_IN_64 = 0xffffffff;

export const ZIP_FIELD_64 = 0x0001;
export const ZIP_FIELD_NTFS = 0x000a;
export const ZIP_FIELD_TIMES = 0x5455;
export const ZIP_FIELD_OLD_UNIX = 0x5855;
export const ZIP_FIELD_UNICODE_PATH = 0x7075;

/** An archive's bytes. `read` is asked only for ranges within `size`, and gives all of the range. */
export interface ZipSource {
  size: number;
  read(offset: number, length: number): Promise<Bytes>;
}

/** Past the end these read zeros. */
export const uint16 = (bytes: Uint8Array, at: number): number => bytes[at]! | (bytes[at + 1]! << 8);
export const uint32 = (bytes: Uint8Array, at: number): number => uint16(bytes, at) + uint16(bytes, at + 2) * 2 ** 16;
export const uint64 = (bytes: Uint8Array, at: number): number => uint32(bytes, at) + uint32(bytes, at + 4) * 2 ** 32;
