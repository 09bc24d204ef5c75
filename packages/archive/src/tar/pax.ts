/** POSIX's extended headers. A record is `<length> <key>=<value>\n`, and its length counts all of it. */

import { archiveDamaged, type Bytes, nameFromBytes, nameToBytes } from '@cairnfs/core';
import { concat } from '../bytes.ts';

export type PaxRecord = [key: string, value: Bytes];

const [SPACE, EQUALS, NEWLINE] = [0x20, 0x3d, 0x0a];

export function decimal(bytes: Uint8Array): number {
  const text = nameFromBytes(bytes);
  return /^-?\d+(\.\d*)?$/.test(text) ? Number(text) : Number.NaN;
}

export function parsePax(bytes: Bytes): PaxRecord[] {
  const records: PaxRecord[] = [];
  for (let at = 0; at < bytes.length && bytes[at] !== 0;) {
    const space = bytes.indexOf(SPACE, at);
    const equals = bytes.indexOf(EQUALS, at);
    const end = at + decimal(bytes.subarray(at, space));
    if (space < 0 || equals < space || end <= equals || bytes[end - 1] !== NEWLINE) {
      throw archiveDamaged('an extended header cannot be read');
    }
    records.push([nameFromBytes(bytes.subarray(space + 1, equals)), bytes.subarray(equals + 1, end - 1)]);
    at = end;
  }
  return records;
}

export function formatPax(records: readonly [key: string, value: string][]): Bytes {
  return concat(
    records.flatMap(([key, value]) => {
      const rest = nameToBytes(` ${key}=${value}\n`);
      // The digits of the length may themselves carry it over a power of ten.
      const length = rest.length + String(rest.length + String(rest.length).length).length;
      return [nameToBytes(String(length)), rest];
    }),
  );
}
