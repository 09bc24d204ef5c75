import { chromium, firefox, type BrowserContext, type Page } from '@playwright/test';
import { browserName } from './browser-name.ts';
import { chromiumOptions, chromiumProcessId } from './chromium.ts';
import { listenForWorkers } from './firefox-controls.ts';
import { firefoxOptions, firefoxProcessId } from './firefox.ts';

const isFirefox = browserName === 'firefox';

/** A Chromium or Firefox of its own with a profile on disk, so IndexedDB and service workers outlive a restart. */
export class Profile {
  readonly folder: string;
  /** How the browser is launched at its next start. */
  options = isFirefox ? firefoxOptions() : chromiumOptions();
  /** Whether `page.workers()` has to work after the next start. */
  listsWorkers = false;
  #context: Promise<BrowserContext> | undefined;

  constructor(folder: string) {
    this.folder = folder;
  }

  /** The running browser, started if need be. */
  context(): Promise<BrowserContext> {
    return (this.#context ??= this.#launch());
  }

  async #launch(): Promise<BrowserContext> {
    const context = await (isFirefox ? firefox : chromium).launchPersistentContext(this.folder, this.options);
    if (isFirefox) await listenForWorkers(context, this.listsWorkers);
    return context;
  }

  /** Opens a blank tab. */
  async newPage(): Promise<Page> {
    return (await this.context()).newPage();
  }

  /** Quits the browser and starts it again on the same profile, with none of its tabs. */
  async restart(): Promise<BrowserContext> {
    await this.close();
    return this.context();
  }

  /** Ends the browser with SIGKILL, and starts it again on the same profile. */
  async killAndRestart(): Promise<void> {
    const context = await this.context();
    const id = await (isFirefox ? firefoxProcessId(this.folder) : chromiumProcessId(context));
    const closed = context.waitForEvent('close');
    process.kill(id, 'SIGKILL');
    await closed;
    await this.restart();
  }

  async close(): Promise<void> {
    const context = this.#context;
    this.#context = undefined;
    await (await context)?.close();
  }
}
