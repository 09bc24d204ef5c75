import { closeSync, openSync, readSync, writeFileSync, writeSync } from 'node:fs';
import { readZipDirectory, zipCrc32 } from '@cairnfs/core';
import { expect, test } from 'vitest';
import { tarHeaders } from '../tar/writer.ts';
import { workshop } from '../testing/kit.js';
import { centralRecord, descriptor, endRecords, localHeader } from './records.ts';

const { folder, python } = workshop();
const GIB = 2 ** 30;

const entry = (name, size, offset, crc) => {
  const header = { name, type: 'file', size, mode: 0o644, mtimeMs: 1e12 };
  return { header, method: 0, crc, size, compressedSize: size, offset, isStreamed: size > GIB };
};

/** The content of the large entry is a hole in the file. */
test('sizes and offsets past 32 bits, and counts past 16, are written and read as zip64', async () => {
  const fd = openSync(`${folder}/wide.zip`, 'w+');
  let at = 0;
  const put = (bytes) => (at += writeSync(fd, bytes, 0, bytes.length, at));
  const large = entry('large', 5 * GIB, 0, 0);
  put(localHeader(large));
  at += large.size;
  put(descriptor(large));
  const text = Buffer.from('after');
  const small = entry('small', text.length, at, zipCrc32(text));
  put(localHeader(small));
  put(text);
  const start = at;
  put(Buffer.concat([centralRecord(large), centralRecord(small)]));
  put(endRecords(2, start, at - start));

  const read = async (offset, length) => {
    const bytes = new Uint8Array(length);
    readSync(fd, bytes, 0, length, offset);
    return bytes;
  };
  expect(await readZipDirectory({ size: at, read })).toMatchObject([
    { name: 'large', size: 5 * GIB, compressedSize: 5 * GIB, headerOffset: 0 },
    { name: 'small', size: 5, headerOffset: small.offset },
  ]);
  closeSync(fd);

  const record = centralRecord(entry('x', 0, 0, 0));
  const many = Buffer.concat([...Array(66_000).fill(record), endRecords(66_000, 0, 66_000 * record.length)]);
  writeFileSync(`${folder}/many.zip`, many);
  writeFileSync(`${folder}/large.tar`, Buffer.concat([...tarHeaders(entry('large', 9 * GIB))]));
  const seen = python(`z = zipfile.ZipFile('wide.zip')
count = zipfile._EndRecData(open('many.zip', 'rb'))[zipfile._ECD_ENTRIES_TOTAL]
print(z.getinfo('large').file_size, z.read('small').decode(), count, tarfile.open('large.tar').next().size)`);
  expect(String(seen).trim()).toBe(`${5 * GIB} after 66000 ${9 * GIB}`);
});
