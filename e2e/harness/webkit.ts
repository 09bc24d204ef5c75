/**
 * WebKitGTK's MiniBrowser, with its storage on disk. WebKit's own WebDriver gives only a private session, whose
 * storage is in memory and refuses Blobs, so the browser is started as a user would start it.
 */

import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect } from '@playwright/test';
import { findWebKit } from '../../scripts/webkit.js';
import type { BrowserDriver, TabEvents } from './remote.ts';
import { TestServer } from './server.ts';
import { WebKitTab } from './webkit-tab.ts';

const FEATURES = [
  // MiniBrowser has no telemetry or updates. Its only traffic of its own is this speculation.
  '-LinkDNSPrefetch',
  '-LinkPreconnect',
  '-LinkPreconnectEarlyHints',
  // A service worker that does not answer is stopped after a second, not a minute. See `webkit-workers.ts`.
  '+ShouldUseServiceWorkerShortTimeout',
];

const FLAGS = [
  `--features=${FEATURES.join()}`,
  '--enable-developer-extras=true',
  '--allow-top-navigation-to-data-urls=true',
  '--javascript-can-open-windows-automatically=true',
  // A page that is left ends, as it does in Playwright's Chromium.
  '--enable-page-cache=false',
];

const ENV = {
  // Safari has shared memory in isolated pages. WebKitGTK has it only when asked.
  JSC_useSharedArrayBuffer: '1',
  // No proxy, desktop service or GPU.
  GIO_USE_PROXY_RESOLVER: 'dummy',
  DBUS_SESSION_BUS_ADDRESS: 'disabled:',
  GSETTINGS_BACKEND: 'memory',
  NO_AT_BRIDGE: '1',
  GDK_BACKEND: 'x11',
  WEBKIT_DISABLE_COMPOSITING_MODE: '1',
};

/** A new tab has an empty page at first, and is ready only when it has loaded this one. */
const START = 'data:text/html,<title>New</title>';

/** The user's display, or else an Xvfb on the first free one. */
async function openDisplay(): Promise<{ name: string; close(): void }> {
  if (process.env.DISPLAY) return { name: process.env.DISPLAY, close() {} };
  const xvfb = spawn('Xvfb', ['-displayfd', '1', '-nolisten', 'tcp', '-noreset'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const close = () => void xvfb.kill();
  process.once('exit', close);
  const [number] = await Promise.race([once(xvfb.stdout, 'data'), once(xvfb, 'exit').then(() => [])]);
  if (!number) throw new Error('Xvfb did not start');
  return { name: `:${String(number).trim()}`, close };
}

/** The inspector's server does not say which port it was given, so this borrows one that the system chose. */
async function freeAddress(): Promise<string> {
  const probe = new TestServer();
  await probe.start();
  await probe.stop();
  return new URL(probe.origin).host;
}

/** One run of the browser. Its first tab stays blank, and opens the others. */
class MiniBrowser {
  readonly #process: ChildProcess;
  readonly #inspector: string;
  /** Every process of the browser has the same pipe for its errors, so that closes when the last has ended. */
  readonly #ended: Promise<unknown>;
  readonly #seen = new Set<string>();
  #firstTab!: WebKitTab;
  #opening: Promise<unknown> = Promise.resolve();

  static async start(folder: string, display: string): Promise<MiniBrowser> {
    const browser = new MiniBrowser(folder, display, await freeAddress());
    let errors = '';
    browser.#process.stderr!.on('data', (text) => (errors += text));
    try {
      browser.#firstTab = await browser.#attachToNewTab();
    } catch (cause) {
      await browser.kill();
      throw new Error(`WebKit did not start. ${errors}`, { cause });
    }
    return browser;
  }

  private constructor(folder: string, display: string, inspector: string) {
    const program = findWebKit();
    if (!program) throw new Error("No WebKit was found. Set CAIRNFS_WEBKIT to the path of WebKitGTK's MiniBrowser.");
    const profile = { XDG_CACHE_HOME: folder, XDG_CONFIG_HOME: folder, XDG_DATA_HOME: folder };
    const env = { ...process.env, ...ENV, ...profile, DISPLAY: display, WEBKIT_INSPECTOR_HTTP_SERVER: inspector };
    this.#inspector = inspector;
    // The browser has a process group of its own, so that one signal reaches its web and network processes too.
    this.#process = spawn(program, [...FLAGS, START], {
      env,
      detached: true,
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    process.once('exit', this.#killGroup);
    this.#ended = once(this.#process, 'close').then(() => process.off('exit', this.#killGroup));
  }

  /** A tab with no opener gets a process of its own. Tabs open in turn, since a new one is known only by being new. */
  openTab(events: TabEvents): Promise<WebKitTab> {
    const opened = this.#opening.then(async () => {
      await this.#firstTab.run(`Promise.resolve(String(open('${START}', '_blank', 'noopener')))`);
      return this.#attachToNewTab(events);
    });
    this.#opening = opened.catch(() => {});
    return opened;
  }

  /** The browser quits with its last window, and a page may have opened some that no test closed. */
  async quit(): Promise<void> {
    for (const socket of await this.#unseenTabs()) await (await this.#attach(socket)).close();
    await this.#firstTab.close();
    await this.#ended;
  }

  async kill(): Promise<void> {
    this.#killGroup();
    await this.#ended;
  }

  readonly #killGroup = (): void => {
    try {
      process.kill(-this.#process.pid!, 'SIGKILL');
    } catch (error) {
      if (error.code !== 'ESRCH') throw error;
    }
  };

  /** The sockets of the tabs that are not attached yet. The server lists them only in a page for people. */
  async #unseenTabs(): Promise<string[]> {
    const listing = await (await fetch(`http://${this.#inspector}/`)).text();
    const sockets = (listing.match(/\/socket\/\d+\/\d+\/WebPage/g) ?? []).map(
      (path) => `ws://${this.#inspector}${path}`,
    );
    return sockets.filter((socket) => !this.#seen.has(socket));
  }

  async #attachToNewTab(events?: TabEvents): Promise<WebKitTab> {
    let socket: string | undefined;
    await expect(async () => expect(([socket] = await this.#unseenTabs())).toHaveLength(1)).toPass({
      timeout: 30_000,
      intervals: [20],
    });
    const tab = await this.#attach(socket!, events);
    await tab.untilLoaded(`document.title === 'New'`);
    return tab;
  }

  #attach(socket: string, events?: TabEvents): Promise<WebKitTab> {
    this.#seen.add(socket);
    return WebKitTab.attach(socket, events);
  }
}

/** Starts WebKit with its profile in `folder`. */
export async function startWebKit(folder: string): Promise<BrowserDriver> {
  const display = await openDisplay();
  const start = () => MiniBrowser.start(folder, display.name);
  let browser = await start();
  return {
    openTab: (events) => browser.openTab(events),
    async restart() {
      await browser.quit();
      browser = await start();
    },
    async killAndRestart() {
      await browser.kill();
      browser = await start();
    },
    quit: () => browser.kill().finally(display.close),
  };
}
