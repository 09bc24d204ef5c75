import { expect, test } from 'vitest';
import { garbageKey } from './keys.ts';
import { decodeRecord, encodeRecord } from './records.ts';

test('a record that fails halfway through its encoding leaves nothing in the next', () => {
  const [key, record] = [garbageKey(1, 2), { timeMs: 5, releases: [] }];
  expect(() => encodeRecord(key, { timeMs: 7, releases: null })).toThrow(TypeError);
  expect(decodeRecord(key, encodeRecord(key, record))).toEqual(record);
});
