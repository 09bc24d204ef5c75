import { defineConfig } from '@playwright/test';
import { browserName } from './harness/browser-name.ts';
import { launchOptions } from './harness/chromium.ts';

/** The specs that run in every browser. */
const EVERYWHERE = ['blocking', 'conflicts', 'format', 'main-job', 'many-tabs', 'no-shared-memory', 'oracle', 'store'];
/** The tests in them that need Chromium's DevTools protocol. */
const NEEDS_DEVTOOLS = /the service worker is stopped again and again/;
const selection =
  browserName === 'chromium'
    ? { testMatch: '*.spec.ts' }
    : { testMatch: EVERYWHERE.map((name) => `${name}.spec.ts`), grepInvert: NEEDS_DEVTOOLS };

export default defineConfig({
  ...selection,
  outputDir: `../test-results/${browserName}`,
  workers: 1,
  // A test that passes only on a second try has found a bug.
  retries: 0,
  timeout: 60_000,
  reporter: 'list',
  use: { launchOptions },
});
