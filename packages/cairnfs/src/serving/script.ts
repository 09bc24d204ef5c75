/** Finding the service worker's script, and saying what is wrong with it. */
import { describeError } from '@cairnfs/core';
import { fromBrowser, within } from './waiting.ts';

/** Defined by the Vite plugin when `base` is a path from the origin's root. */
declare const CAIRNFS_BASE: string | undefined;

const SCRIPT_NAME = 'cairnfs-sw.js';

const HOW_TO_PROVIDE =
  `Add cairnfs() from 'cairnfs/vite' to the Vite plugins, or copy node_modules/cairnfs/dist/${SCRIPT_NAME} ` +
  'to a directory of the site at or above the prefix. If it has another address, pass that as "scriptURL".';

/** The scripts of a registration's workers. None while the first is still being fetched. */
export function scriptsOf({ installing, waiting, active }: ServiceWorkerRegistration): URL[] {
  return [installing, waiting, active].flatMap((worker) => (worker ? [new URL(worker.scriptURL)] : []));
}

/** Whether the registration's newest worker is `script`. A query, such as a version, makes no difference. */
export function runs(registration: ServiceWorkerRegistration, script: URL): boolean {
  return scriptsOf(registration)[0]?.pathname === script.pathname;
}

/** Whether the registration has no worker but `script`. */
export function runsOnly(registration: ServiceWorkerRegistration, script: URL): boolean {
  return scriptsOf(registration).every(({ pathname }) => pathname === script.pathname);
}

/** Whether a registration is the ready-made worker under its own name, perhaps of another app on this origin. */
export function runsReadyMade(registration: ServiceWorkerRegistration): boolean {
  return scriptsOf(registration)[0]?.pathname.endsWith(`/${SCRIPT_NAME}`) ?? false;
}

/** Why the web server's answer for `script` is no script, if it is not. */
async function faultOf(script: URL, timeout: number): Promise<string | undefined> {
  try {
    const response = await fetch(script, { cache: 'no-store', signal: AbortSignal.timeout(timeout) });
    await response.body?.cancel();
    const type = response.headers.get('Content-Type') ?? 'no type';
    if (!response.ok) return `is missing: the server answered ${response.status}. ${HOW_TO_PROVIDE}`;
    if (!/(java|ecma)script/i.test(type)) return `was answered with ${type}, not JavaScript. ${HOW_TO_PROVIDE}`;
    return undefined;
  } catch (error) {
    return `could not be fetched (${describeError(error)}). Installing it needs the network.`;
  }
}

/** The error for a registration that the browser refused. Browsers' own messages seldom say what to do. */
async function explainRefusal(script: URL, cause: unknown, timeout: number): Promise<Error> {
  const fault = (await faultOf(script, timeout)) ?? `could not be registered: ${describeError(cause)}`;
  return new Error(`The service worker ${script.href} ${fault}`, { cause });
}

/** Replaces whatever has exactly this scope: the caller has made sure that nothing does. */
export function register(script: URL, scope: URL, timeout: number): Promise<ServiceWorkerRegistration> {
  return within(timeout, `The service worker ${script.href} did not load`, () =>
    navigator.serviceWorker.register(script, { scope: scope.href }).catch(async (error: unknown) => {
      throw await explainRefusal(script, error, timeout);
    }),
  );
}

/** A worker reaches only below its own directory, so it has to be above both the page and the prefix. */
function candidates(prefix: URL): URL[] {
  const found: URL[] = [];
  let directory = '';
  for (const name of prefix.pathname.split('/').slice(0, -1)) {
    directory += `${name}/`;
    if (location.pathname.startsWith(directory)) found.unshift(new URL(prefix.origin + directory + SCRIPT_NAME));
  }
  return found;
}

/** Where the ready-made script is: at Vite's `base`, or else in the nearest directory that has it. */
export async function locateScript(prefix: URL, timeout: number): Promise<URL> {
  if (typeof CAIRNFS_BASE === 'string') return new URL(CAIRNFS_BASE + SCRIPT_NAME, prefix);
  const scripts = candidates(prefix);
  const registrations = await fromBrowser(navigator.serviceWorker.getRegistrations(), timeout);
  const firstWhere = async (test: (script: URL) => Promise<boolean>): Promise<URL | undefined> => {
    for (const script of scripts) if (await test(script)) return script;
    return undefined;
  };
  const registered = async (script: URL): Promise<boolean> => registrations.some((each) => runs(each, script));
  const exists = async (script: URL): Promise<boolean> => scripts.length === 1 || !(await faultOf(script, timeout));
  return (await firstWhere(registered)) ?? (await firstWhere(exists)) ?? scripts[0] ?? new URL(SCRIPT_NAME, prefix);
}
