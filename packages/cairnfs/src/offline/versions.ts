/**
 * Which version each page, frame and worker has. The record is in the volume, because the browser stops an idle
 * service worker. A version is removed once it is not the current one and no client that is still open has it.
 */
import type { Driver } from '@cairnfs/core';
import type { Manifest } from './manifest.ts';
import { CLIENTS, CURRENT, list, makeDirectory, readId, readManifest, remove, VERSIONS, write } from './shelf.ts';

/** The browser may not list a client until it has loaded, so one that was never heard from gets this long. */
const LOADING_MS = 30_000;

export interface Version {
  id: string;
  root: string;
  manifest: Manifest;
  paths: Set<string>;
}

const recordOf = (client: string): string => `${CLIENTS}/${encodeURIComponent(client)}`;

export class Versions {
  readonly driver: Driver;
  readonly #loaded = new Map<string, Version>();
  readonly #pins = new Map<string, Version>();
  readonly #loadingSince = new Map<string, number>();

  constructor(driver: Driver) {
    this.driver = driver;
  }

  async get(id: string | undefined): Promise<Version | undefined> {
    if (id === undefined || this.#loaded.has(id)) return this.#loaded.get(id ?? '');
    const manifest = await readManifest(this.driver, `${VERSIONS}/${id}`);
    if (!manifest) return undefined;
    const paths = new Set(manifest.files.map(({ path }) => path));
    this.#loaded.set(id, { id, root: `${VERSIONS}/${id}/files`, manifest, paths });
    return this.#loaded.get(id);
  }

  async current(): Promise<Version | undefined> {
    return this.get(await readId(this.driver, CURRENT));
  }

  /** A client's version, if that is known without asking storage. */
  peek(client: string): Version | undefined {
    this.#loadingSince.delete(client);
    return this.#pins.get(client);
  }

  /** A client that came from the network has none. */
  async of(client: string): Promise<Version | undefined> {
    if (client === '') return undefined;
    const version = this.peek(client) ?? (await this.get(await readId(this.driver, recordOf(client))));
    if (version) this.#pins.set(client, version);
    return version;
  }

  async pin(client: string, version: Version, isLoading = false): Promise<void> {
    this.#pins.set(client, version);
    if (isLoading) this.#loadingSince.set(client, Date.now());
    // With storage full the app must still start. The version then holds for as long as this worker runs.
    await Promise.allSettled([makeDirectory(this.driver, CLIENTS), write(this.driver, recordOf(client), version.id)]);
  }

  /** Gives a new client the current version. A sweep that missed the record came after a switch, which is seen here. */
  async pinCurrent(client: string, seen: Version): Promise<Version> {
    await this.pin(client, seen, true);
    const current = await this.current();
    return !current || current.id === seen.id ? seen : this.pinCurrent(client, current);
  }

  /** Removes the records of closed clients, and the versions that nobody has. The caller holds the app's lock. */
  async sweep(isOpen: (client: string) => Promise<boolean>): Promise<void> {
    const { driver } = this;
    const kept = new Set([await readId(driver, CURRENT)]);
    const clients = new Set([...(await list(driver, CLIENTS)).map(decodeURIComponent), ...this.#pins.keys()]);
    const look = async (client: string): Promise<void> => {
      const isLoading = Date.now() - (this.#loadingSince.get(client) ?? 0) < LOADING_MS;
      if (isLoading || (await isOpen(client))) return void kept.add(await readId(driver, recordOf(client)));
      this.#pins.delete(client);
      this.#loadingSince.delete(client);
      await remove(driver, recordOf(client));
    };
    await Promise.all(Array.from(clients, look));
    for (const id of await list(driver, VERSIONS)) {
      if (kept.has(id) || [...this.#pins.values()].some((version) => version.id === id)) continue;
      this.#loaded.delete(id);
      await remove(driver, `${VERSIONS}/${id}`);
    }
  }
}
