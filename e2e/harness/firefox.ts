/**
 * A stock Firefox, which Playwright drives through WebDriver BiDi. Playwright 1.65 and later open each context with a
 * command that Firefox 153 does not have, which is why `package.json` pins the version.
 */
import { readlink } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { LaunchOptions } from '@playwright/test';
import { findFirefox, FIREFOX_ENV, FIREFOX_PREFS } from '../../scripts/firefox.js';

const FOR_TESTS = {
  // Chromium asks for no icon in tests either. A strict policy would report the request.
  'browser.chrome.site_icons': false,
  // `persist()` would wait for the user's answer. With these it is no, until a test calls `allowPersisting`.
  'dom.storageManager.prompt.testing': true,
  'dom.storageManager.prompt.testing.allow': false,
};

/** With another Playwright every test would fail with "unknown command", which does not say what to do. */
function requirePinnedPlaywright(): void {
  const require = createRequire(import.meta.url);
  const pinned = require('../package.json').devDependencies['@playwright/test'];
  if (require('@playwright/test/package.json').version !== pinned) {
    throw new Error(`Firefox is driven with Playwright ${pinned}. Run \`npm run pnpm -- install\`.`);
  }
}

export function firefoxOptions(): LaunchOptions {
  requirePinnedPlaywright();
  const executablePath = findFirefox();
  if (!executablePath) throw new Error('No Firefox was found. Put one on PATH, or set CAIRNFS_FIREFOX.');
  return {
    channel: 'moz-firefox',
    executablePath,
    // `firefox-controls.ts` needs this.
    args: ['--remote-allow-system-access'],
    firefoxUserPrefs: { ...FIREFOX_PREFS, ...FOR_TESTS },
    env: { ...process.env, ...FIREFOX_ENV },
  };
}

/** The id of the Firefox that has the profile in `folder`. Its lock is a link to `address:+id`. */
export async function firefoxProcessId(folder: string): Promise<number> {
  return Number((await readlink(join(folder, 'lock'))).split('+')[1]);
}
