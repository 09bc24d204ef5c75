/** The page's half of an offline app. The service worker does the work, so this brings no engine with it. */
import type { Progress } from '@cairnfs/core';
import { keepWorkersAlive } from '../serving/keep-alive.ts';
import { ask, claimFrames, connect, tell } from './link.ts';
import { nameOfApp, type Question, type Status } from './protocol.ts';

/** A tab that comes back into view looks for an update, at most this often. */
const RECHECK_MS = 3_600_000;

/** Each event says that the property of its name has changed. */
export type OfflineEventName = 'progress' | 'ready' | 'updateready' | 'error';

/** The state of the app that this page belongs to. */
export class OfflineApp extends EventTarget {
  /** Whether a version is installed, so that the app starts with no network. */
  ready = false;
  /** Whether another version than this page's is installed. `apply()` moves to it. */
  updateReady = false;
  /** The id of this page's version. A page that came from the network has none until that is installed. */
  version: string | undefined;
  /** Bytes of the download that is under way. */
  progress: Progress | undefined;
  /** Why the last update failed. */
  error: Error | undefined;
  readonly #script: URL | undefined;
  #registration: ServiceWorkerRegistration | undefined;
  #latest: string | undefined;
  #checkedAt = 0;

  /** With no script, it does nothing. */
  constructor(script?: URL) {
    super();
    this.#script = script;
    if (script) this.#start(script);
  }

  override addEventListener(
    type: OfflineEventName,
    listener: EventListenerOrEventListenerObject | null,
    options?: AddEventListenerOptions | boolean,
  ): void {
    super.addEventListener(type, listener, options);
  }

  /** Installs the server's build if it is another, and resolves to `updateReady`. */
  async update(): Promise<boolean> {
    await this.#update(false);
    return this.updateReady;
  }

  /** Moves this page to the installed version, by reloading it. Other tabs keep theirs. */
  apply(): void {
    location.reload();
  }

  #start(script: URL): void {
    const check = (): void => void this.#update(true).catch(() => {});
    const look = (): Promise<void> => this.#look().catch(() => {});
    // The download should not compete with the page's own.
    if (document.readyState === 'complete') queueMicrotask(check);
    else addEventListener('load', check, { once: true });
    if (navigator.serviceWorker?.controller) void look();
    claimFrames();
    keepWorkersAlive();
    addEventListener('online', check);
    document.addEventListener('visibilitychange', () => {
      if (!document.hidden && this.#checkedAt > 0 && Date.now() - this.#checkedAt > RECHECK_MS) check();
    });
    // A page from the network needs a check to learn whether the new version is its own.
    new BroadcastChannel(nameOfApp(new URL('./', script))).onmessage = () => (this.version ? look() : check());
    addEventListener('pagehide', ({ persisted }) => {
      if (!persisted && this.#registration) tell(this.#registration, { scripts: [], leaving: true });
    });
    // In the back-forward cache a page counts as closed, so its version may be gone.
    addEventListener('pageshow', ({ persisted }) => {
      if (persisted && this.version) this.#look(true).catch(() => {});
    });
  }

  async #ask(script: URL, ticket?: string): Promise<Status> {
    const scripts = Array.from(document.querySelectorAll<HTMLScriptElement>('script[type=module][src]'), (s) => s.src);
    const question: Question = { ticket, version: this.version, scripts };
    // Each time, since clearing the site's data also removes the registration.
    this.#registration = await connect(script);
    return ask(this.#registration, question);
  }

  async #look(reloadIfGone = false): Promise<void> {
    if (!this.#script) return;
    const status = await this.#ask(this.#script);
    if (reloadIfGone && status.latest && !status.version) this.apply();
    else this.#take(status, false);
  }

  /** With `isRoutine`, an installed app's being offline is no error. */
  async #update(isRoutine: boolean): Promise<void> {
    if (!this.#script) return;
    this.#checkedAt = Date.now();
    const ticket = String(Math.random());
    try {
      let status: Status;
      do {
        status = await this.#ask(this.#script, ticket);
        if (status.progress && status.progress.done !== this.progress?.done) {
          this.progress = status.progress;
          this.#fire('progress');
        }
      } while (status.running);
      this.progress = undefined;
      if (status.error === undefined) this.error = undefined;
      this.#take(status, status.error === undefined);
      if (status.error !== undefined && !(isRoutine && status.unreachable && this.ready)) throw new Error(status.error);
    } catch (error) {
      this.progress = undefined;
      this.error = error instanceof Error ? error : new Error(String(error));
      // An app with no code for this would otherwise fail to go offline in silence.
      if (this.dispatchEvent(new Event('error', { cancelable: true })) && isRoutine) console.warn(this.error);
      throw this.error;
    }
  }

  #take({ version, latest }: Status, isFresh: boolean): void {
    const was = { ready: this.ready, offered: this.updateReady ? this.#latest : undefined };
    this.version ??= version;
    this.#latest = latest;
    this.ready = latest !== undefined;
    this.updateReady = this.ready && (this.version ? this.version !== latest : isFresh || this.updateReady);
    if (this.ready && !was.ready) this.#fire('ready');
    if (this.updateReady && latest !== was.offered) this.#fire('updateready');
  }

  #fire(type: OfflineEventName): void {
    this.dispatchEvent(new Event(type));
  }
}

/** The script that the Vite plugin adds and the app's bundle each have a copy of this module, and meet here. */
const APP = Symbol.for('cairnfs.offline');
const shared: typeof globalThis & { [APP]?: OfflineApp } = globalThis;

/** The options of `registerOffline`. */
export interface RegisterOptions {
  /** The service worker, in the top directory of the build. A relative URL starts at the page. */
  scriptURL: string | URL;
}

/** Registers the service worker, and installs or updates the app. `cairnfs-offline.js` does this by itself. */
export function registerOffline(options: RegisterOptions): OfflineApp {
  if (!options?.scriptURL) throw new TypeError('The "scriptURL" option must be the URL of the service worker');
  return (shared[APP] ??= new OfflineApp(new URL(options.scriptURL, location.href)));
}

/**
 * This page's app. Where none is registered, as under `vite dev` or on a server, it is one that does nothing.
 *
 * @example
 * const app = offlineApp();
 * app.addEventListener('updateready', () => confirm('Update now?') && app.apply());
 */
export function offlineApp(): OfflineApp {
  return shared[APP] ?? new OfflineApp();
}
