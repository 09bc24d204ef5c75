/** Playwright drives only its own build of WebKit. This gives a stock one the few calls that specs share. */

import { EventEmitter, once } from 'node:events';
import { expect } from '@playwright/test';

/** What a browser's own driver has to do for one tab. */
export interface TabDriver {
  /** Resolves when the page has loaded, as `reload` does. */
  goto(url: string): Promise<unknown>;
  reload(ignoreCache: boolean): Promise<unknown>;
  /** Evaluates an expression that gives a promise of a string. */
  run(expression: string): Promise<string>;
  close(): Promise<void>;
}

/** What a driver reports of a tab by itself. The names are those of Playwright's events. */
export type TabEvents = EventEmitter<{ console: [{ text(): string }]; load: []; pageerror: [Error] }>;

export interface BrowserDriver {
  openTab(events: TabEvents): Promise<TabDriver>;
  /** Quits the browser and starts it again on the same profile. */
  restart(): Promise<void>;
  /** Ends the browser's processes with SIGKILL, and starts it again on the same profile. */
  killAndRestart(): Promise<void>;
  quit(): Promise<void>;
}

type Script = string | ((argument: never) => unknown);

/** An expression for plain data, including what JSON would change. It also runs in the page, from its source text. */
function toSource(value: unknown): string {
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'function' || typeof value === 'symbol') return 'undefined';
  if (typeof value !== 'object' || value === null) return Object.is(value, -0) ? '-0' : String(value);
  if (Array.isArray(value)) return `[${value.map(toSource)}]`;
  if (value instanceof Uint8Array) return `new Uint8Array([${value.join()}])`;
  if (value instanceof Date) return `new Date(${value.getTime()})`;
  return `{${Object.entries(value).map(([key, field]) => `[${JSON.stringify(key)}]:${toSource(field)}`)}}`;
}

/** A part of Playwright's `Page`. Plain data, bytes and dates cross both ways, and other objects as their own fields. */
export class RemotePage {
  readonly #context: RemoteContext;
  readonly #tab: TabDriver;
  readonly #events: TabEvents;

  constructor(context: RemoteContext, tab: TabDriver, events: TabEvents) {
    this.#context = context;
    this.#tab = tab;
    this.#events = events;
  }

  context(): RemoteContext {
    return this.#context;
  }

  on(...given: Parameters<TabEvents['on']>): void {
    this.#events.on(...given);
  }

  async waitForEvent(name: 'load'): Promise<void> {
    await once(this.#events, name);
  }

  async goto(url: string): Promise<void> {
    await this.#tab.goto(url);
  }

  /** With `ignoreCache` it is a hard reload, which Playwright's own pages do not offer. */
  async reload({ ignoreCache = false } = {}): Promise<void> {
    await this.#tab.reload(ignoreCache);
  }

  close(): Promise<void> {
    return this.#context.closeTab(this.#tab);
  }

  async evaluate(script: Script, argument?: unknown): Promise<unknown> {
    // An indirect `eval` would take statements too, but a page's content security policy may forbid it.
    const expression = typeof script === 'string' ? script : `(${script})(${toSource(argument)})`;
    const reply = await this.#tab.run(`(async () => (${expression}))()
      .then((value) => ({ value }), (error) => ({ error: error + '\\n' + error?.stack }))
      .then(${toSource})`);
    const { value, error } = new Function(`return ${reply}`)();
    if (error) throw new Error(error);
    return value;
  }

  async waitForFunction(script: Script, argument?: unknown): Promise<{ jsonValue(): Promise<unknown> }> {
    let value: unknown;
    await expect.poll(async () => (value = await this.evaluate(script, argument)), { timeout: 30_000 }).toBeTruthy();
    return { jsonValue: async () => value };
  }
}

/** One test's tabs. It stands in for Playwright's `BrowserContext` and for a `Profile`. */
export class RemoteContext {
  readonly #browser: BrowserDriver;
  readonly #tabs = new Set<TabDriver>();

  constructor(browser: BrowserDriver) {
    this.#browser = browser;
  }

  async newPage(): Promise<RemotePage> {
    const events: TabEvents = new EventEmitter();
    const tab = await this.#browser.openTab(events);
    this.#tabs.add(tab);
    return new RemotePage(this, tab, events);
  }

  async closeTab(tab: TabDriver): Promise<void> {
    if (this.#tabs.delete(tab)) await tab.close();
  }

  async restart(): Promise<void> {
    await this.close();
    await this.#browser.restart();
  }

  killAndRestart(): Promise<void> {
    this.#tabs.clear();
    return this.#browser.killAndRestart();
  }

  async close(): Promise<void> {
    for (const tab of this.#tabs) await this.closeTab(tab);
  }
}
