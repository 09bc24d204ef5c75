/** One file on the server. Whoever has it open gets bytes of one version only, or `ESTALE`. */

import { type Bytes, fsError } from '@cairnfs/core';
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import { type ContentCache, Underway } from '../tree/cache.ts';
import { hashOf } from '../tree/hash.ts';
import { type Download, type Facts, isWhole, type Part } from './download.ts';
import type { Listing } from './listing.ts';

/** Reads that follow one another fetch twice as much each time, between these bounds. */
const LEAST_BYTES = 64 * 1024;
const MOST_AHEAD_BYTES = 4 * 1024 * 1024;
/** A manifest's file up to this size is fetched whole, so that its hash can be checked. */
const CHECKED_BYTES = 1024 * 1024;

export interface Version extends Facts {
  /** Differs between versions. */
  tag: string;
}

/** What one descriptor has. Its last part stays with it, even one that is too large for the cache. */
export interface Opened {
  readonly version: Version;
  held?: { start: number; bytes: Uint8Array };
}

async function digest(bytes: Bytes): Promise<string> {
  // A page on plain HTTP has no WebCrypto.
  return bytesToHex(crypto.subtle ? new Uint8Array(await crypto.subtle.digest('SHA-256', bytes)) : sha256(bytes));
}

export class RemoteFile {
  readonly #download: Download;
  readonly #listing: Listing;
  /** The first bytes of a version, which may be all of them. */
  readonly #cache: ContentCache<Version>;
  readonly #underway = new Underway<'probe' | 'whole', Required<Opened>>();
  #latest: Version | undefined;

  constructor(download: Download, listing: Listing, cache: ContentCache<Version>) {
    this.#download = download;
    this.#listing = listing;
    this.#cache = cache;
    const { size = 0, sha256: tag } = listing;
    if (tag) this.#latest = { size, tag, validator: undefined, mtimeMs: undefined };
  }

  async open(): Promise<Opened> {
    if (this.#latest) return { version: this.#latest };
    return { ...(await this.#underway.join('probe', async () => this.#note(await this.#download.probe(LEAST_BYTES)))) };
  }

  /** All of whichever version there is. */
  async readAll(): Promise<Uint8Array> {
    const kept = this.#latest && this.#cache.get(this.#latest);
    return kept && kept.length === this.#latest?.size ? kept : (await this.#whole()).held.bytes;
  }

  async read(opened: Opened, start: number, end: number): Promise<Uint8Array> {
    const first = this.#cache.get(opened.version);
    if (first && first.length >= end) return first.subarray(start, end);
    let result: Uint8Array | undefined;
    for (let at = start; at < end;) {
      const { held } = opened;
      if (!held || at < held.start || at >= held.start + held.bytes.length) {
        opened.held = await this.#fetch(opened, at, end);
        continue;
      }
      const bytes = held.bytes.subarray(at - held.start, end - held.start);
      if (bytes.length === end - start) return bytes;
      (result ??= new Uint8Array(end - start)).set(bytes, at - start);
      at += bytes.length;
    }
    return result!;
  }

  async #fetch({ version, held }: Opened, start: number, end: number): Promise<Required<Opened>['held']> {
    const { size } = version;
    const isNext = held && start === held.start + held.bytes.length;
    const ahead = Math.max(LEAST_BYTES, isNext ? Math.min(held.bytes.length * 2, MOST_AHEAD_BYTES) : 0);
    const until = Math.min(size, Math.max(end, start + ahead));
    const isChecked = this.#listing.sha256 !== undefined && (size <= CHECKED_BYTES || until - start === size);
    const found = await (isChecked ? this.#whole() : this.#note(await this.#download.range(start, until)));
    if (found.version.tag === version.tag) return found.held;
    throw fsError('ESTALE', { detail: `${this.#download.url} has changed on the server since it was opened` });
  }

  #whole(): Promise<Required<Opened>> {
    return this.#underway.join('whole', async () => this.#note(await this.#download.whole()));
  }

  /** Finds out which version a part is of. That is the one to be opened from now on. */
  async #note(part: Part): Promise<Required<Opened>> {
    const { start, bytes, ...facts } = part;
    const version = this.#listing.sha256 === undefined ? this.#identify(part, facts) : await this.#verify(part);
    if (start === 0 && bytes.length > 0 && (isWhole(part) || !this.#cache.get(version)))
      this.#cache.set(version, bytes);
    return { version, held: { start, bytes } };
  }

  #identify({ bytes }: Part, facts: Facts): Version {
    const tag = `${facts.size} ${facts.validator ?? hashOf(bytes)}`;
    if (this.#latest?.tag !== tag) this.#latest = { ...facts, tag };
    return this.#latest;
  }

  async #verify(part: Part): Promise<Version> {
    const version = this.#latest!;
    const differs = (how: string): Error =>
      fsError('ESTALE', { detail: `${this.#download.url} is not the file that the manifest lists: ${how}` });
    if (part.size !== version.size) throw differs(`it does not have ${version.size} bytes`);
    if (!isWhole(part)) {
      if ((version.validator ??= part.validator) !== part.validator) throw differs('it has changed on the server');
    } else if ((await digest(part.bytes)) === version.tag) version.validator = part.validator;
    else throw differs('its SHA-256 is another');
    return version;
  }
}
