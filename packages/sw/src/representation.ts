/** What a URL stands for now. Whoever has one must `release` its source, or hand it to `send`. */
import type { Bytes, Driver, FileVersion } from '@cairnfs/core';
import { SAMPLE_BYTES, takesCharset, withCharset } from './charset.ts';
import { type Validators, validatorsOf } from './conditions.ts';
import { readSource, type Source } from './file.ts';

export interface Representation extends Validators {
  source: Source;
  size: number;
  /** The whole `Content-Type`. */
  type: string;
}

/** A stored file as it is. It shares the file's descriptor. */
export async function stored(driver: Driver, file: FileVersion, type: string): Promise<Representation> {
  const { size } = file.stat;
  const sample = takesCharset(type) && (await readSource(driver, file, 0, Math.min(size, SAMPLE_BYTES)));
  return { ...validatorsOf(file.stat), source: file, size, type: sample ? withCharset(type, sample) : type };
}

/** A body made for this request. It may depend on anything, so its tag is its hash and it has no date. */
export async function generated(body: string | Bytes, type: string): Promise<Representation> {
  const isText = typeof body === 'string';
  const data = isText ? new TextEncoder().encode(body) : body;
  const hash = new Uint8Array(await crypto.subtle.digest('SHA-256', data), 0, 18);
  const made = { etag: `"${btoa(String.fromCharCode(...hash))}"`, source: { data }, size: data.length };
  if (!takesCharset(type)) return { ...made, type };
  return { ...made, type: isText ? `${type}; charset=utf-8` : withCharset(type, data.subarray(0, SAMPLE_BYTES)) };
}
