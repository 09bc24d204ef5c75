import { gzipSync } from 'node:zlib';
import { isFsError } from '@cairnfs/core';
import * as fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { collect } from './bytes.ts';
import { Admission } from './import/admission.ts';
import { openArchive } from './import/detect.ts';
import { importArchive } from './index.ts';
import { checksumOf } from './tar/header.ts';
import { craft, describeTree, newVolume, workshop } from './testing/kit.js';

const { run } = workshop();
const CODES = ['EINVAL', 'E2BIG', 'EMEDIUMTYPE', 'ENOKEY', 'ENOTSUP', 'EACCES', 'ENAMETOOLONG'];
const COMMANDS = {
  // Debian's zip cannot write a link to a pipe, so the link is added afterwards.
  zip: 'zip -qr - a d | cat > ../piped.zip && zip -qyg ../piped.zip l && cat ../piped.zip',
  zip64: 'zip -qry -fz ../wide.zip a d l && cat ../wide.zip',
  'GNU tar': 'tar -cSb1 --format=gnu *',
  'POSIX tar': 'tar -cSb1 --format=posix --pax-option=delete=atime,delete=ctime,exthdr.name=x *',
  'tar.gz': 'tar -cb1 a d l | gzip -n',
};
const samples = {};

beforeAll(() => {
  run(`mkdir -p src/d && cd src && seq 1 200 > a && echo b > d/${'b'.repeat(110)} && ln -s a l &&
    truncate -s 8192 holes && echo end >> holes && find . -exec touch -h -d @1500000000 {} +`);
  for (const [kind, command] of Object.entries(COMMANDS)) samples[kind] = run(`cd src && ${command}`);
});

/** All that the parsers give, with no volume behind them. */
async function parse(bytes) {
  const admission = new Admission('/', { maxBytes: 2 ** 20 });
  const source = await openArchive(new Blob([bytes]), {});
  const contents = [];
  for await (const { header, content } of source.entries(
    (each) => admission.admit(each),
    () => {},
  )) {
    if (!content) continue;
    const whole = content instanceof Uint8Array ? content : await collect(content);
    expect(whole.length).toBe(header.size);
    contents.push(Buffer.from(whole).toString('latin1'));
  }
  return contents;
}

const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 0x30, 0x37, 0x7f, 0x80, 0xff));
const edits = fc.array(
  fc.record({ at: fc.noBias(fc.nat()), length: fc.constantFrom(1, 1, 2, 4, 8, 512), byte, kind: fc.nat(5) }),
  { minLength: 1, maxLength: 3 },
);

function damage(sample, changes) {
  let bytes = Buffer.from(sample);
  for (const { length, byte, kind, ...change } of changes) {
    const at = change.at % bytes.length;
    if (kind === 0) bytes = Buffer.concat([bytes.subarray(0, at + 1), bytes.subarray(at + 1 + length)]);
    else if (kind === 1) bytes = Buffer.concat([bytes.subarray(0, at), Buffer.alloc(length, byte), bytes.subarray(at)]);
    else bytes.fill(byte, at, Math.min(at + length, bytes.length));
  }
  return bytes;
}

/** Gives each header the checksum of what it holds now, so that damage gets past that. */
function resealed(bytes) {
  for (let at = 0; at + 512 <= bytes.length; at += 512) {
    if (bytes.toString('latin1', at + 257, at + 262) !== 'ustar') continue;
    bytes.write(`${checksumOf(bytes.subarray(at)).toString(8).padStart(6, '0')}\0 `, at + 148);
  }
  return bytes;
}

test.each(Object.keys(COMMANDS))(
  'a damaged %s gives a clean error, or content that is right',
  async (kind) => {
    const sound = await parse(samples[kind]);
    const hasChecksums = !kind.endsWith('tar');
    let refused = 0;
    const property = fc.asyncProperty(edits, async (changes) => {
      const bytes = damage(samples[kind], changes);
      const outcome = await parse(hasChecksums ? bytes : resealed(bytes)).catch((error) => error);
      if (outcome instanceof Error) {
        if (!isFsError(outcome) || !CODES.includes(outcome.code)) throw outcome;
        refused++;
      } else if (hasChecksums) {
        expect(outcome).toEqual(expect.arrayContaining(sound));
      }
    });
    await fc.assert(property, { seed: 8, numRuns: 300 });
    expect(refused).toBeGreaterThan(50);
  },
  600_000,
);

test.each(Object.keys(COMMANDS))('a %s that is cut short anywhere is called truncated', async (kind) => {
  const sample = samples[kind];
  // Less than this cannot be told for what it is, and a tar's second block of zeros holds nothing.
  const [from, to, step] = kind.endsWith('tar') ? [320, sample.length - 512, 64] : [4, sample.length, 7];
  for (let length = from; length < to; length += step) {
    await expect(parse(sample.subarray(0, length)), `at ${length}`).rejects.toThrow(/the archive is truncated/);
  }
});

test('damage that shows only at the end leaves the target as it was', async () => {
  const { volume, fs } = await newVolume();
  await importArchive(volume, await craft('tar', 'a: old'), '/to');
  const before = await describeTree(fs, '/');
  const lines = ['a: new', `large: ${'x'.repeat(1_100_000)}`];
  const [gzip, zip] = [gzipSync(await craft('tar', ...lines)), await craft('zip', ...lines)];
  gzip[gzip.length - 6] ^= 1;
  zip[zip.lastIndexOf('PK\x01\x02') + 16] ^= 1;
  for (const archive of [gzip, zip]) {
    await expect(importArchive(volume, archive, '/to')).rejects.toThrow(/the archive is damaged/);
    expect(await describeTree(fs, '/')).toEqual(before);
  }
});

test('zeros in place of a header do not pass for the end of a tar', async () => {
  const tar = await craft('tar', 'a', 'b', 'c', 'd');
  for (const from of [0, 512]) {
    await expect(parse(Buffer.from(tar).fill(0, from, from + 1024))).rejects.toThrow(/the archive is damaged/);
  }
  expect(await parse(Buffer.concat([tar, Buffer.from('a signature')]))).toHaveLength(4);
});

test('a zip whose entries overlap, or unpack to more than they say, is damaged', async () => {
  const sound = await craft('zip', 'a: 1', `b: ${'x'.repeat(2_000_000)}`);
  for (const [field, value] of [
    [42, 0],
    [24, 10],
    [24, 1_500_000],
  ]) {
    const zip = Buffer.from(sound);
    zip.writeUInt32LE(value, zip.lastIndexOf('PK\x01\x02') + field);
    const { volume } = await newVolume();
    await expect(importArchive(volume, zip, '/')).rejects.toMatchObject({
      path: 'b',
      message: expect.stringContaining('damaged'),
    });
  }
});
