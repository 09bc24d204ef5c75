import { createRequire } from 'node:module';
import { join } from 'node:path';
import { canUseApt, ensurePackages } from './apt.js';
import { findFirefox } from './firefox.js';
import { findProgram, isProgram } from './program.js';
import { binOf, root } from './project.js';
import { runNode } from './run.js';

const e2e = join(root, 'e2e');
const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome'];

/** How Chromium is always started: no background traffic, and no host name but loopback's resolves. */
export const CHROMIUM_FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--no-proxy-server',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost',
];

/** Runs Playwright's command in e2e/. */
export function runPlaywright(args, options) {
  return runNode([binOf('@playwright/test', { command: 'playwright', from: e2e }), ...args], { cwd: e2e, ...options });
}

/** The Chromium that CAIRNFS_CHROMIUM names, else one on PATH, else one that Playwright has downloaded. */
export function findChromium() {
  const installed = findProgram('CAIRNFS_CHROMIUM', NAMES);
  if (installed) return installed;
  const downloaded = createRequire(join(e2e, 'package.json'))('@playwright/test').chromium.executablePath();
  return isProgram(downloaded) ? downloaded : undefined;
}

/** Finds a Chromium, and installs one if there is none. */
export function ensureChromium() {
  if (findChromium()) return;
  console.log("No Chromium was found. Trying Playwright's download.");
  // The download comes without the system libraries that it needs.
  if (runPlaywright(['install', '--no-shell', 'chromium']) && canUseApt()) runPlaywright(['install-deps', 'chromium']);
  ensurePackages(() => (findChromium() ? [] : ['chromium']), {
    need: 'The browser tests need Chromium or Chrome on PATH',
    setting: 'CAIRNFS_CHROMIUM',
  });
}

/** Finds a Firefox, and installs one if there is none. */
export function ensureFirefox() {
  ensurePackages(() => (findFirefox() ? [] : ['firefox-esr']), {
    need: 'The tests in Firefox need it on PATH',
    setting: 'CAIRNFS_FIREFOX',
  });
}
