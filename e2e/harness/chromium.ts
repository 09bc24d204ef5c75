import type { BrowserContext, LaunchOptions } from '@playwright/test';
import { CHROMIUM_FLAGS, findChromium } from '../../scripts/browser.js';
import { runName } from './browser-name.ts';

/** Chromium heeds only the last `--disable-features`, so ours has to name these, which Playwright's would. */
const BACKGROUND_TRAFFIC = [
  'AimEnabled',
  'LensOverlay',
  'MediaRouter',
  'NetworkTimeServiceQuerying',
  'OptimizationHints',
  'PreconnectToSearch',
];
const IN_PLAYWRIGHTS_WAY = [
  'AvoidCorsURLLoaderRestartOnRedirect',
  'AvoidUnnecessaryBeforeUnloadCheckSync',
  'DestroyProfileOnBrowserClose',
  'HttpsFirstBalancedModeAutoEnable',
  'HttpsUpgrades',
  'PaintHolding',
];
/** Each window would load two hidden pages for its address bar, which is a quarter of a short test's time. */
const ADDRESS_BAR = ['WebUIOmniboxAimPopup', 'WebUIOmniboxPopup'];

const disabled = [...BACKGROUND_TRAFFIC, ...IN_PLAYWRIGHTS_WAY, ...ADDRESS_BAR];
/** The same goes for `--enable-features`. The second spares a request to Google at start-up. */
const enabled = ['CDPScreenshotNewSurface', 'SkipListAccountsWithoutGaiaCookies'];
// Chromium is moving IndexedDB from LevelDB to SQLite by field trial, so each run names its store.
(runName === 'chromium-sqlite' ? enabled : disabled).push('IdbSqliteBackingStore');

/** Unlike Playwright's own flags these leave storage partitioned, without which a third party's frame gets none. */
export function chromiumOptions(): LaunchOptions {
  return {
    executablePath: findChromium(),
    args: [...CHROMIUM_FLAGS, `--disable-features=${disabled.join()}`, `--enable-features=${enabled.join()}`],
  };
}

/** The id of the browser's main process. */
export async function chromiumProcessId(context: BrowserContext): Promise<number> {
  const session = await context.browser()!.newBrowserCDPSession();
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  return processInfo.find(({ type }) => type === 'browser')!.id;
}
