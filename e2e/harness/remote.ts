/** Playwright drives only its own builds of Firefox and WebKit. This gives a stock one the few calls that specs share. */

import { expect } from '@playwright/test';

/** What a browser's own driver has to do for one tab. */
export interface TabDriver {
  goto(url: string): Promise<unknown>;
  /** Evaluates an expression that gives a promise of a string. */
  run(expression: string): Promise<string>;
  close(): Promise<void>;
}

export interface BrowserDriver {
  openTab(): Promise<TabDriver>;
  /** Ends every tab, worker and connection, and keeps what is stored. */
  restart(): Promise<void>;
  quit(): Promise<void>;
}

type Script = string | ((argument: never) => unknown);

/** An expression for plain data, including what JSON would change. */
function toSource(value: unknown): string {
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value !== 'object' || value === null) return Object.is(value, -0) ? '-0' : String(value);
  if (Array.isArray(value)) return `[${value.map(toSource)}]`;
  if (![Object.prototype, null].includes(Object.getPrototypeOf(value))) {
    throw new TypeError(`A ${value.constructor.name} cannot be passed to this browser`);
  }
  return `{${Object.entries(value).map(([key, field]) => `[${JSON.stringify(key)}]:${toSource(field)}`)}}`;
}

/** A part of Playwright's `Page`. Results come back as JSON. */
export class RemotePage {
  readonly #tab: TabDriver;

  constructor(tab: TabDriver) {
    this.#tab = tab;
  }

  async goto(url: string): Promise<void> {
    await this.#tab.goto(url);
  }

  async evaluate(script: Script, argument?: unknown): Promise<unknown> {
    const expression = typeof script === 'string' ? script : `(${script})(${toSource(argument)})`;
    const reply = await this.#tab.run(`(async () => (${expression}))()
      .then((value) => ({ value }), (error) => ({ error: error + '\\n' + error?.stack }))
      .then(JSON.stringify)`);
    const { value, error } = JSON.parse(reply);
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
  readonly #tabs: TabDriver[] = [];

  constructor(browser: BrowserDriver) {
    this.#browser = browser;
  }

  async newPage(): Promise<RemotePage> {
    const tab = await this.#browser.openTab();
    this.#tabs.push(tab);
    return new RemotePage(tab);
  }

  async restart(): Promise<void> {
    await this.close();
    await this.#browser.restart();
  }

  async close(): Promise<void> {
    for (const tab of this.#tabs.splice(0)) await tab.close();
  }
}
