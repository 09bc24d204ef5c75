/** The service worker's answers to its pages' questions. */
import { describeError, type Progress } from '@cairnfs/core';
import { type App, has } from './answer.ts';
import { withAppLock } from './app-lock.ts';
import { install, Unreachable } from './install.ts';
import { nameOfApp, type Question, type Status } from './protocol.ts';
import type { Version } from './versions.ts';

const MANIFEST_NAME = 'cairnfs-manifest.json';
/** How long a question about a running update is held, and so how often a page hears of progress. */
const BEAT_MS = 100;
/** Browsers end a worker whose event lasts five minutes. The page's next questions keep it going. */
const EVENT_MS = 240_000;
/** How long a page that says it is closing is waited for. */
const CLOSING_MS = 5000;

/** How long the report of a failed update waits for the versions. */
const STATUS_MS = 10_000;

const pause = (ms: number): Promise<undefined> => new Promise((resolve) => setTimeout(() => resolve(undefined), ms));

export class Updates {
  readonly #base: URL;
  readonly #name: string;
  readonly #open: () => Promise<App>;
  readonly #claim: () => Promise<void>;
  /** By ticket. An outcome stays, since a question may be sent twice. */
  readonly #jobs = new Map<string, Promise<Status>>();
  #progress: Progress | undefined;

  constructor(base: URL, open: () => Promise<App>, claim: () => Promise<void>) {
    this.#base = base;
    this.#name = nameOfApp(base);
    this.#open = open;
    this.#claim = claim;
  }

  /** Replies once. Resolves when the worker has no more to do for this question. */
  async hear(question: Question, client: string, reply: (status: Status) => void): Promise<void> {
    const { ticket, leaving } = question;
    try {
      if (leaving) return await this.#seeOff(client);
      if (ticket === undefined) return reply(await this.#status(question, client, false));
      const isNew = !this.#jobs.has(ticket);
      const job = this.#jobs.get(ticket) ?? this.#update();
      this.#jobs.set(ticket, job);
      const outcome = await Promise.race([job, pause(BEAT_MS)]);
      if (outcome) {
        const status = this.#status(question, client, outcome.error === undefined);
        // If storage is why the update failed, the page must hear that before it gives up on the worker.
        const known = outcome.error === undefined ? status : Promise.race([status, pause(STATUS_MS)]);
        reply({ ...(await known), ...outcome });
        return await this.#sweep();
      }
      reply({ running: true, progress: this.#progress });
      if (isNew) await Promise.race([job, pause(EVENT_MS)]);
    } catch (error) {
      reply({ error: describeError(error) });
    }
  }

  #update(): Promise<Status> {
    return withAppLock(this.#name, async (): Promise<Status> => {
      try {
        const { versions } = await this.#open();
        const before = await versions.current();
        const onProgress = (progress: Progress): void => void (this.#progress = progress);
        const id = await install(versions.driver, new URL(MANIFEST_NAME, this.#base), { onProgress });
        if (id !== before?.id) {
          const channel = new BroadcastChannel(this.#name);
          channel.postMessage(null);
          channel.close();
        }
        return { progress: this.#progress };
      } catch (error) {
        return { error: describeError(error), unreachable: error instanceof Unreachable };
      } finally {
        this.#progress = undefined;
      }
    });
  }

  /** `isFresh` means that the current version was just seen to be the server's. */
  async #status(question: Question, client: string, isFresh: boolean): Promise<Status> {
    const app = await this.#open();
    const { versions } = app;
    const latest = await versions.current();
    let version = await versions.of(client);
    if (!version) {
      // A page that knows its version has lost the record: it was in the back-forward cache, or storage was cleared.
      if (question.version !== undefined) version = await versions.get(question.version);
      else if (isFresh && latest && this.#isOf(latest, question.scripts)) version = latest;
      if (version) await this.#adopt(app, client, version);
    }
    // A hard reload leaves a page without the worker.
    if (isFresh && version && question.version === undefined) await this.#claim();
    return { version: version?.id, latest: latest?.id };
  }

  #isOf(version: Version, urls: string[]): boolean {
    return urls.every((url) => !url.startsWith(this.#base.href) || has(version, url, this.#base));
  }

  /** Gives a version to a page that came from the network, and to the workers that did too. Frames ask for themselves. */
  async #adopt({ versions, clients }: App, page: string, version: Version): Promise<void> {
    await versions.pin(page, version);
    for (const { id, url, type } of await clients.matchAll({ type: 'all', includeUncontrolled: true })) {
      const isOurs = type !== 'window' && url.startsWith(this.#base.href) && has(version, url, this.#base);
      if (isOurs && !(await versions.of(id))) await versions.pin(id, version);
    }
  }

  async #seeOff(client: string): Promise<void> {
    const { clients } = await this.#open();
    for (let waited = 0; waited < CLOSING_MS && (await clients.get(client)); waited += BEAT_MS) await pause(BEAT_MS);
    await this.#sweep();
  }

  async #sweep(): Promise<void> {
    const { versions, clients } = await this.#open();
    // For a client that is still loading, `get` waits.
    const isOpen = (id: string): Promise<boolean> =>
      Promise.race([clients.get(id).then(Boolean), pause(CLOSING_MS).then(() => true)]);
    await Promise.race([withAppLock(this.#name, () => versions.sweep(isOpen)), pause(EVENT_MS)]);
  }
}
