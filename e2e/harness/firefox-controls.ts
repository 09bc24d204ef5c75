/** What Chromium's DevTools protocol has commands for, and Firefox gives only to the script of its own window. */

import { readdir, rename, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, type BrowserContext, type Page } from '@playwright/test';

/** Playwright has no public way to send a BiDi command, so this reaches its server's side of an object. */
const serverSideOf = (object: Page | BrowserContext) => object._connection.toImpl(object);

/** Evaluates an expression in Firefox's own window. Gives its result, if that is a primitive. */
async function evaluateInWindow(context: BrowserContext, expression: string): Promise<unknown> {
  const session = serverSideOf(context)._browser._browserSession;
  const { contexts } = await session.send('browsingContext.getTree', { 'moz:scope': 'chrome', maxDepth: 0 });
  const target = { context: contexts[0].context };
  const { result, exceptionDetails } = await session.send('script.evaluate', {
    expression,
    target,
    awaitPromise: true,
  });
  if (exceptionDetails) throw new Error(exceptionDetails.text);
  return result.value;
}

const driverModule = (path: string) => `ChromeUtils.importESModule('chrome://remote/content/shared/${path}.sys.mjs')`;

/** Runs `script` in Firefox's own window, with the page's browsing context. */
function inBrowserWindow(page: Page, script: (tab) => unknown): Promise<unknown> {
  const id = serverSideOf(page).delegate._session.sessionId;
  const tab = `${driverModule('NavigableManager')}.NavigableManager.getBrowsingContextById('${id}')`;
  return evaluateInWindow(page.context(), `(${script})(${tab})`);
}

/**
 * While Firefox's driver listens for new workers, `new Worker()` inside a worker sometimes never returns. So it listens
 * only in the tests that call `page.workers()`.
 */
export async function listenForWorkers(context: BrowserContext, listens: boolean): Promise<void> {
  const actor = driverModule('js-process-actors/WebDriverWorkerListenerActor');
  await evaluateInWindow(context, `${actor}.${listens ? 'register' : 'unregister'}WebDriverWorkerListenerActor()`);
}

export async function stopServiceWorkers(page: Page): Promise<void> {
  await inBrowserWindow(page, async () => {
    const manager = Cc['@mozilla.org/serviceworkers/manager;1'].getService(Ci.nsIServiceWorkerManager);
    for (const registration of manager.getAllRegistrations().enumerate(Ci.nsIServiceWorkerRegistrationInfo)) {
      for (const state of ['installing', 'waiting', 'active']) await registration[`${state}Worker`]?.terminateWorker();
    }
  });
}

/** Removes what the page's origin has stored, as the user can in the settings. */
export async function clearSiteData(page: Page): Promise<void> {
  await inBrowserWindow(page, ({ currentWindowGlobal: { documentPrincipal } }) => {
    const flags = Ci.nsIClearDataService.CLEAR_DOM_STORAGES;
    return new Promise((done) => Services.clearData.deleteDataFromPrincipal(documentPrincipal, true, flags, done));
  });
}

/** Ends the tab's process with SIGKILL. The first four tabs of a site each have their own. */
export async function killTabProcess(page: Page): Promise<void> {
  const id = await inBrowserWindow(page, (tab) => {
    // Playwright sets this, and the whole browser would then quit.
    Services.env.set('MOZ_CRASHREPORTER_SHUTDOWN', '');
    return tab.currentWindowGlobal.osPid;
  });
  if (typeof id !== 'number' || id <= 0) throw new Error('The tab has no process of its own');
  process.kill(id, 'SIGKILL');
}

/** From now on the user says yes when a page asks to keep its storage. */
export async function allowPersisting(page: Page): Promise<void> {
  await inBrowserWindow(page, () => Services.prefs.setBoolPref('dom.storageManager.prompt.testing.allow', true));
}

/** Playwright misses the download of a `blob:` link. This waits for its file, moves it to `folder` and gives its path. */
export async function takeDownload(page: Page, folder: string): Promise<string> {
  const downloads: string = serverSideOf(page.context())._browser.options.downloadsPath;
  let name = '';
  // Firefox makes an empty file first, and then moves a `.part` file over it.
  await expect(async () => {
    const names = await readdir(downloads);
    expect(names).toEqual([expect.not.stringMatching(/\.part$/)]);
    [name] = names;
    expect((await stat(join(downloads, name))).size).toBeGreaterThan(0);
  }).toPass({ timeout: 20_000, intervals: [50] });
  await rename(join(downloads, name), join(folder, name));
  return join(folder, name);
}
