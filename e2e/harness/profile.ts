import { chromium, type BrowserContext, type Page } from '@playwright/test';
import { launchOptions } from './chromium.ts';

/** A Chromium of its own with a profile on disk, so IndexedDB and service workers outlive a restart. */
export class Profile {
  readonly folder: string;
  /** Chromium's arguments at its next start. */
  readonly args = [...(launchOptions.args ?? [])];
  #context: Promise<BrowserContext> | undefined;

  constructor(folder: string) {
    this.folder = folder;
  }

  /** The running browser, started if need be. */
  context(): Promise<BrowserContext> {
    return (this.#context ??= chromium.launchPersistentContext(this.folder, { ...launchOptions, args: this.args }));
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

  async close(): Promise<void> {
    const context = this.#context;
    this.#context = undefined;
    await (await context)?.close();
  }
}
