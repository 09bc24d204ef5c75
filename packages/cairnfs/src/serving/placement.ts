/**
 * Which service workers answer a prefix. A scope chooses clients, not URLs: frames and navigations use the
 * registration that covers the prefix, and a page's own requests use the one that covers the page. So the script
 * is registered twice:
 *
 * - at its own directory, for pages, unless a worker of the app's is there or above it;
 * - at the prefix, where it keeps answering frames whatever worker the app has now or registers later.
 *
 * A registration that exists is only ever asked, never registered over.
 */
import { ask, registrationFor, takeControl } from './registration.ts';
import { locateScript, register, runs, runsOnly, runsReadyMade } from './script.ts';
import { fromBrowser } from './waiting.ts';

type Registration = ServiceWorkerRegistration;

/** How long a worker that is not known to listen is given to answer. */
const STRANGER_MS = 2000;

export interface Wish {
  prefix: URL;
  script: URL | undefined;
  scope: URL | undefined;
  timeout: number;
}

export interface Placement {
  /** Each has agreed to answer under the prefix. */
  registrations: Registration[];
  /** The one among them that is there for this prefix alone. */
  dedicated: Registration | undefined;
  answersPage: boolean;
}

/** Where pages are answered from: as given, or where the app has put this script, or the script's directory. */
async function scopeOf({ prefix, scope, timeout }: Wish, script: URL): Promise<URL> {
  const current = await registrationFor(location.href, timeout);
  const inUse = current && runs(current, script) && prefix.href.startsWith(current.scope);
  const chosen = scope ?? (inUse ? new URL(current.scope) : new URL('./', script));
  if (prefix.href.startsWith(chosen.href)) return chosen;
  throw new Error(
    `The prefix ${prefix.pathname} is outside ${chosen.pathname}, the scope of the service worker ${script.href}. ` +
      `Use a prefix such as ${chosen.pathname}${prefix.pathname.slice(1)}, or serve the script from higher up.`,
  );
}

/** The script's registration at `scope`, unless that would replace a worker of the app's or take its pages. */
async function placeForPages(script: URL, scope: URL, timeout: number): Promise<Registration | undefined> {
  const holder = await registrationFor(scope, timeout);
  if (holder?.scope === scope.href) return runs(holder, script) ? holder : undefined;
  if (holder && !runsReadyMade(holder)) return undefined;
  const made = await register(script, scope, timeout);
  // If the app's worker has come first after all, the ready-made one refuses to install.
  return runsOnly(made, script) ? made : undefined;
}

/** The registration that answers frames. With `wanted`, one is made at the prefix if it can be. */
async function placeForFrames(wish: Wish, script: URL, wanted: boolean): Promise<Registration> {
  const { prefix, timeout } = wish;
  const holder = await registrationFor(prefix, timeout);
  const askHolder = async (found: Registration): Promise<Registration> => {
    await ask(found, prefix, runs(found, script) ? timeout : Math.min(timeout, STRANGER_MS));
    return found;
  };
  if (holder && (holder.scope === prefix.href || !wanted)) return askHolder(holder);
  let made: Registration;
  try {
    made = await register(script, prefix, timeout);
  } catch (error) {
    // Offline, or with no script to register, the worker that is already there may still do.
    if (!holder) throw error;
    return askHolder(holder).catch((refusal: unknown) => {
      const reasons = [error, refusal].map((each) => (each instanceof Error ? each.message : String(each)));
      throw new Error(reasons.join('\nThe worker that is already installed cannot stand in. '), { cause: error });
    });
  }
  return askHolder(made);
}

/** Resolves once service workers are ready to answer under the prefix. Stores no route. */
export async function place(wish: Wish): Promise<Placement> {
  const { prefix, timeout } = wish;
  const script = wish.script ?? (await locateScript(prefix, timeout));
  const scope = await scopeOf(wish, script);
  const forPages = await placeForPages(script, scope, timeout);
  // A script that limits itself to some prefixes is the app's own, and must not be installed a second time.
  const isAppsOwn = forPages !== undefined && (await ask(forPages, prefix, timeout)).prefixes !== undefined;
  const forFrames = await placeForFrames(wish, script, !isAppsOwn);
  const registrations = forPages && forPages.scope !== forFrames.scope ? [forPages, forFrames] : [forFrames];

  const pageScope = (await fromBrowser(navigator.serviceWorker.getRegistration(location.href), timeout))?.scope;
  const forThisPage = registrations.find((each) => each.scope === pageScope);
  if (forThisPage) await takeControl(forThisPage, prefix, timeout);
  const isDedicated = forFrames.scope === prefix.href && scope.href !== prefix.href && runs(forFrames, script);
  return { registrations, dedicated: isDedicated ? forFrames : undefined, answersPage: forThisPage !== undefined };
}

/** Resolves once this page is controlled by a service worker that relays blocking calls. */
export async function placeRelay(wish: Omit<Wish, 'prefix'>): Promise<void> {
  const { timeout } = wish;
  const page = new URL(location.pathname, location.origin);
  const script = wish.script ?? (await locateScript(page, timeout));
  const scope = wish.scope ?? new URL('./', script);
  const current = await registrationFor(page, timeout);
  // Whatever the app has registered for this page is only asked.
  if (!current || runsReadyMade(current)) await placeForPages(script, scope, timeout);
  const holder = await registrationFor(page, timeout);
  if (!holder) {
    throw new Error(
      `This page is outside ${scope.pathname}, the scope of the service worker ${script.href}. ` +
        'Serve the script from higher up.',
    );
  }
  await ask(holder, undefined, runs(holder, script) ? timeout : Math.min(timeout, STRANGER_MS));
  await takeControl(holder, undefined, timeout);
}
