/**
 * CAIRNFS_BROWSER chooses the run, and these tags choose the runs that a test is in.
 *
 * - `@chromium`: it needs the DevTools protocol or is about Chromium, so no other browser runs it.
 * - `@node`: it starts no browser, so only one run has it.
 * - `@stores`: it runs on Chromium's SQLite store as well as on LevelDB.
 * - `@slow`: it takes a minute by its nature, and only Firefox runs it.
 */
import { defineConfig, type Project } from '@playwright/test';
import { runName } from './harness/browser-name.ts';
import { chromiumOptions } from './harness/chromium.ts';
import { firefoxOptions } from './harness/firefox.ts';
import { WEBKIT_SPECS } from './harness/webkit-specs.ts';

const files = (names: readonly string[]) => names.map((name) => `${name}.spec.ts`);
const STORE_SPECS = files(['crashes', 'quota', 'space', 'store']);
/**
 * Tests of packaging, of other libraries and of the IDE. Chromium has them in the run on SQLite, to keep `npm test` short.
 * With no CAIRNFS_BROWSER, as in `npm run e2e -- ide.spec`, they are not left out.
 */
const WIDE_SPECS = files(['fs-alias', 'ide', 'ide-tools', 'install', 'migrate', 'package', 'real-clients', 'recipes']);
/** WebKit may not end a synchronous request whose service worker it has stopped: see docs/browsers.md. */
const STALLS_IN_WEBKIT = /the service worker is stopped again and again/;

const RUNS: Record<typeof runName, Project[]> = {
  chromium: [{ testIgnore: process.env.CAIRNFS_BROWSER ? WIDE_SPECS : [], grepInvert: /@slow/ }],
  'chromium-sqlite': [
    { testMatch: [...STORE_SPECS, ...WIDE_SPECS], grepInvert: /@slow/ },
    { testIgnore: [...STORE_SPECS, ...WIDE_SPECS], grep: /@stores/, grepInvert: /@slow/ },
  ],
  firefox: [{ grepInvert: /@chromium|@node/ }],
  webkit: [{ testMatch: files(WEBKIT_SPECS), grepInvert: [/@chromium|@node|@slow/, STALLS_IN_WEBKIT] }],
};

export default defineConfig({
  projects: RUNS[runName],
  testMatch: '*.spec.ts',
  outputDir: `../test-results/${runName}`,
  workers: 1,
  // A test that passes only on a second try has found a bug.
  retries: 0,
  timeout: 60_000,
  reporter: 'list',
  use:
    runName === 'firefox'
      ? { browserName: 'firefox', launchOptions: firefoxOptions() }
      : { launchOptions: chromiumOptions() },
});
