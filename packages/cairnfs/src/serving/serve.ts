import { fsError, isFsError, requestLock } from '@cairnfs/core';
import { checkOptionNames, parsePrefix, parseSiteOptions, type SiteOptions, urlOfPath } from '@cairnfs/sw';
import type { Volume } from '../volume.ts';
import { keepWorkersAlive } from './keep-alive.ts';
import { holdKey } from './key-holder.ts';
import { place, type Placement, type Wish } from './placement.ts';
import { refresh, type Refresh } from './protocol.ts';
import { ask } from './registration.ts';
import { removeRoute, type Route, RouteChange, ROUTES } from './routes.ts';
import { fromBrowser, within } from './waiting.ts';

/** Where `serve` puts a volume, and through which service worker. */
export interface ServeOptions extends SiteOptions {
  /** The URL path to answer under, such as `/preview/`. A relative one starts at the page. */
  prefix: string;
  /**
   * The ready-made script, or the app's own worker if that calls `serveRoutes`. Default: `cairnfs-sw.js` at
   * Vite's `base`, or else in the nearest directory above both the page and the prefix.
   */
  scriptURL?: string | URL | undefined;
  /** The worker's scope. Default: the script's directory. A wider one needs `Service-Worker-Allowed`. */
  scope?: string | URL | undefined;
  /** Milliseconds to wait for each step: loading the script, installing it, an answer. Default: 10,000. */
  timeout?: number | undefined;
}

/** A volume that is being served. The route outlives the page and the browser, until `stop`. */
export interface Server {
  /**
   * Whether this page's own `fetch()`, images and scripts are answered, as frames and navigations always are.
   * False when the page is outside the scope, or belongs to a worker of the app's that `scriptURL` does not name.
   */
  readonly answersPage: boolean;
  /** The absolute URL of a path below `root`. Every character of `path` is part of a name, `?` and `#` too. */
  url: (path?: string) => string;
  /** Removes the route, for every tab. Does nothing if a later `serve` has taken the prefix over. */
  stop: () => Promise<void>;
}

const DEFAULT_TIMEOUT_MS = 10_000;
/** How long a call that has failed waits for the workers to drop its route. */
const WITHDRAW_MS = 2000;
/** `setTimeout` fires at once for more. */
const MAX_TIMEOUT_MS = 2 ** 31 - 1;

function checkVolume(volume: Volume): void {
  if (typeof volume?.name !== 'string' || typeof volume.flush !== 'function') {
    throw new TypeError('serve() takes a volume, as openVolume() resolves to');
  }
  if (volume.store === 'indexeddb') return;
  throw new TypeError(
    `The volume "${volume.name}" is in a ${volume.store} store, which a service worker cannot reach. ` +
      'Only a volume in IndexedDB can be served.',
  );
}

function refuseHooks(options: object): void {
  const hook = ['transform', 'plugins'].find((name) => Reflect.get(options, name) !== undefined);
  if (hook === undefined) return;
  throw new TypeError(
    `The "${hook}" option is code, which serve() cannot store with a route. ` +
      'Give it to serveRoutes() or createHandler() in a service worker of your own.',
  );
}

export function checkPlatform(caller: string): void {
  if (globalThis.isSecureContext === false) {
    throw new Error(`${caller} needs a secure context, and ${location.origin} is not one. Use https or localhost.`);
  }
  if (typeof document === 'undefined') throw new Error(`${caller} must be called from a page in a browser`);
  if (!navigator.serviceWorker) {
    throw new Error(`${caller} needs service workers, and this browser has none here, as in some private windows`);
  }
}

function parseUrl(option: string, value: unknown): URL | undefined {
  if (value === undefined) return undefined;
  const url = typeof value === 'string' || value instanceof URL ? new URL(value, document.baseURI) : undefined;
  if (url?.origin === location.origin) return url;
  throw new TypeError(`The "${option}" option must be a URL on this origin, ${location.origin}`);
}

function parseWish(options: ServeOptions): Wish {
  // A `<base>` may point at another origin, which has no say in where this one serves.
  const base = document.baseURI.startsWith(`${location.origin}/`) ? document.baseURI : location.href;
  return { prefix: parsePrefix(options?.prefix, base), ...parseWorkerOptions(options) };
}

export function parseWorkerOptions(options: Omit<ServeOptions, 'prefix'>): Omit<Wish, 'prefix'> {
  const { timeout = DEFAULT_TIMEOUT_MS } = options;
  if (typeof timeout !== 'number' || !(timeout > 0)) {
    throw new TypeError('The "timeout" option must be a positive number of milliseconds');
  }
  return {
    script: parseUrl('scriptURL', options.scriptURL),
    scope: parseUrl('scope', options.scope),
    timeout: Math.min(Math.ceil(timeout), MAX_TIMEOUT_MS),
  };
}

/** Calls for one prefix take turns across tabs, or a `stop` could unregister what a `serve` has just asked. */
async function inTurn<T>({ prefix, timeout }: Wish, work: () => Promise<T>): Promise<T> {
  if (!navigator.locks) return work();
  const detail = `Another call to serve() or stop() for ${prefix.pathname} has not finished (waited ${timeout} ms)`;
  const unlock = await within(
    timeout,
    () => fsError('EBUSY', { detail }),
    (signal) =>
      new Promise<() => void>((granted, failed) => {
        const hold = (): Promise<void> => new Promise((release) => (signal.aborted ? release() : granted(release)));
        requestLock(navigator.locks, `${ROUTES} ${prefix.href}`, { signal }, hold).catch(failed);
      }),
  );
  return work().finally(unlock);
}

/** Has the workers read the routes. It fails only once all have ended, so that none is sent a key afterwards. */
async function askAll(workers: ServiceWorkerRegistration[], wish: Wish, message?: Refresh): Promise<void> {
  const asking = workers.map((each) => ask(each, wish.prefix, wish.timeout, message));
  await Promise.allSettled(asking);
  await Promise.all(asking);
}

/** Leaves the prefix as a `serve` that has failed found it. */
async function withdraw(change: RouteChange, { registrations, dedicated }: Placement, wish: Wish): Promise<void> {
  await change.undo();
  // One of them may be why it failed. They all hear of the change by broadcast too.
  await askAll(registrations, { ...wish, timeout: Math.min(wish.timeout, WITHDRAW_MS) }).catch(() => {});
  if (dedicated && change.wasVacant) await fromBrowser(dedicated.unregister(), wish.timeout);
}

/**
 * Serves a volume's files under a URL prefix, through a service worker. Resolves once requests are answered.
 * A service worker of the app's own is never replaced.
 *
 * @example
 * const server = await serve(volume, { prefix: '/preview/' });
 * iframe.src = server.url('/index.html');
 */
export async function serve(volume: Volume, options: ServeOptions): Promise<Server> {
  checkVolume(volume);
  checkPlatform('serve()');
  const wish = parseWish(options);
  refuseHooks(options);
  checkOptionNames(options, ['prefix', 'scriptURL', 'scope', 'timeout']);
  keepWorkersAlive();
  const { prefix, timeout } = wish;
  const route: Route = {
    ...parseSiteOptions(options),
    prefix: prefix.href,
    volume: volume.name,
    id: crypto.randomUUID(),
  };

  return inTurn(wish, async () => {
    // The worker reads storage, so writes that were not waited for have to be there first.
    const [, key] = await Promise.all([volume.flush(), volume.dataKey()]);
    const placement = await place(wish);
    const { registrations, dedicated, answersPage } = placement;
    const change = new RouteChange(route);
    const release = key && holdKey(volume, key);
    try {
      await change.save();
      await askAll(registrations, wish, refresh(false, key && { ...key, volume: volume.name }));
    } catch (error) {
      release?.();
      // The first failure is the one to report, and a database that is held is not waited for twice.
      if (isFsError(error, 'EBUSY')) change.undo().catch(() => {});
      else await withdraw(change, placement, wish).catch(() => {});
      throw error;
    }
    const scripts = new Map(registrations.map((each) => [each, each.active?.scriptURL]));

    async function stop(): Promise<void> {
      release?.();
      if (!(await removeRoute(route))) return;
      // The app may since have put a worker of its own in the place of one of these.
      const unchanged = registrations.filter((each) => each.active && each.active.scriptURL === scripts.get(each));
      await askAll(unchanged, wish);
      if (dedicated && unchanged.includes(dedicated)) await fromBrowser(dedicated.unregister(), timeout);
    }

    return {
      answersPage,
      url(path = '/') {
        if (typeof path !== 'string') throw new TypeError('The "path" argument must be a string');
        return urlOfPath(path, prefix);
      },
      stop: () => inTurn(wish, stop),
    };
  });
}
