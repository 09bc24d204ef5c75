/** Fetching a file or a part of it, and telling from the answer which version of the file that is. */

import { type Bytes, isFsError } from '@cairnfs/core';
import type { Client, Reply } from './client.ts';

/** What an answer says of the whole file. */
export interface Facts {
  size: number;
  /** Its `ETag`, or else its `Last-Modified`. */
  validator: string | undefined;
  mtimeMs: number | undefined;
}

/** Bytes from `start` on. */
export interface Part extends Facts {
  start: number;
  bytes: Bytes;
}

export const isWhole = ({ bytes, size }: Part): boolean => bytes.length === size;

export function modifiedAt({ headers }: Response): number | undefined {
  const time = Date.parse(headers.get('Last-Modified') ?? '');
  return Number.isNaN(time) ? undefined : time;
}

function factsOf(response: Response, size: number): Facts {
  // Servers weaken or extend the tag of an answer that they compress.
  const tag = response.headers.get('ETag')?.replace(/^W\/|-(gzip|br|zstd|deflate)(?="$)/g, '');
  return { size, validator: tag ?? response.headers.get('Last-Modified') ?? undefined, mtimeMs: modifiedAt(response) };
}

const isEncoded = ({ headers }: Response): boolean => (headers.get('Content-Encoding') ?? 'identity') !== 'identity';

async function wholeOf({ response, body }: Reply, limit: number): Promise<Part> {
  const bytes = await body(limit);
  return { ...factsOf(response, bytes.length), start: 0, bytes };
}

/** A range is of use only if it says where it lies, and in which version. Across origins that may be hidden. */
async function rangeOf({ response, body }: Reply, wanted: number): Promise<Part | undefined> {
  const match = /^bytes (\d+)-(\d+)\/(\d+)$/i.exec(response.headers.get('Content-Range') ?? '');
  if (!match || response.status !== 206 || isEncoded(response)) return undefined;
  const [start, end, size] = [Number(match[1]), Number(match[2]) + 1, Number(match[3])];
  const facts = factsOf(response, size);
  if (start > wanted || end <= wanted || end > size || (!facts.validator && end - start < size)) return undefined;
  const bytes = await body(end - start);
  return bytes.length === end - start ? { ...facts, start, bytes } : undefined;
}

/** The size in the headers of a 200, unless it may be that of compressed bytes, which another origin does not reveal. */
function statedFacts(response: Response): Facts | undefined {
  const facts = factsOf(response, Number(response.headers.get('Content-Length') ?? NaN));
  const isPlain = response.type !== 'cors' && !isEncoded(response);
  return isPlain && Number.isSafeInteger(facts.size) && facts.validator ? facts : undefined;
}

export class Download {
  readonly #client: Client;
  readonly #limit: number;
  /** Some servers leave `%2B` and its kin undecoded, and others read `+` as a space. The one that works goes first. */
  #urls: URL[];
  #hasRanges: boolean;

  /** An answer is cut off once it has more than `limit` bytes. */
  constructor(client: Client, base: URL, path: string, hasRanges: boolean, limit = Infinity) {
    const plain = encodeURI(path).replace(/[#?]/g, encodeURIComponent);
    const escaped = path.split('/').map(encodeURIComponent).join('/');
    this.#urls = Array.from(new Set([plain, escaped]), (spelling) => new URL(`./${spelling}`, base));
    this.#client = client;
    this.#hasRanges = hasRanges;
    this.#limit = limit;
  }

  get url(): string {
    return this.#urls[0]!.href;
  }

  whole(): Promise<Part> {
    return this.#get(undefined, (reply) => wholeOf(reply, this.#limit));
  }

  /** At least the byte at `start`, unless the file has become shorter. */
  async range(start: number, end: number): Promise<Part> {
    return (await this.#ranged(start, end, (reply) => wholeOf(reply, this.#limit))) ?? this.whole();
  }

  /** Learns the size, and brings up to `length` bytes along. It fetches more only where the size cannot be had otherwise. */
  async probe(length: number): Promise<Part> {
    const part = await this.#ranged(0, length, async (reply) => {
      const facts = statedFacts(reply.response);
      return facts && facts.size > length ? { ...facts, start: 0, bytes: new Uint8Array() } : wholeOf(reply, Infinity);
    });
    return part ?? this.whole();
  }

  async #ranged(start: number, end: number, ignored: (reply: Reply) => Promise<Part>): Promise<Part | undefined> {
    if (!this.#hasRanges) return undefined;
    return this.#get(`${start}-${end - 1}`, async (reply) => {
      if (reply.response.status === 416) return undefined;
      if (reply.response.status !== 206) return ignored(reply);
      const part = await rangeOf(reply, start);
      this.#hasRanges = part !== undefined;
      return part;
    });
  }

  async #get<T>(range: string | undefined, use: (reply: Reply) => Promise<T>): Promise<T> {
    const [first, second] = this.#urls;
    try {
      return await this.#client.get(first!, range, use);
    } catch (error) {
      if (!second || !(isFsError(error, 'ENOENT') || isFsError(error, 'EACCES'))) throw error;
      const result = await this.#client.get(second, range, use).catch(() => Promise.reject(error));
      this.#urls = [second];
      return result;
    }
  }
}
