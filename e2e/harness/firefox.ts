import { launch } from 'puppeteer-core';
import { findFirefox, FIREFOX_ENV, FIREFOX_PREFS } from '../../scripts/firefox.js';
import type { BrowserDriver } from './remote.ts';

/** Starts the installed Firefox with its profile in `folder`. */
export async function startFirefox(folder: string): Promise<BrowserDriver> {
  const executablePath = findFirefox();
  if (!executablePath) throw new Error('No Firefox was found. Put one on PATH, or set CAIRNFS_FIREFOX.');
  const start = () =>
    launch({
      browser: 'firefox',
      executablePath,
      userDataDir: folder,
      extraPrefsFirefox: FIREFOX_PREFS,
      env: { ...process.env, ...FIREFOX_ENV },
    });
  let browser = await start();
  return {
    async openTab() {
      const page = await browser.newPage();
      return {
        goto: (url) => page.goto(url),
        run: (expression) => page.evaluate(expression) as Promise<string>,
        close: () => page.close(),
      };
    },
    async restart() {
      await browser.close();
      browser = await start();
    },
    quit: () => browser.close(),
  };
}
