import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { findProgram, isProgram } from './program.js';
import { binOf, root } from './project.js';
import { run, runNode } from './run.js';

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
  const canUseApt = process.getuid?.() === 0 && existsSync('/etc/debian_version');

  console.log("No Chromium was found. Trying Playwright's download.");
  // The download comes without the system libraries that it needs.
  if (runPlaywright(['install', '--no-shell', 'chromium']) && canUseApt) runPlaywright(['install-deps', 'chromium']);
  if (findChromium()) return;

  if (canUseApt) {
    console.log("Trying Debian's package.");
    const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
    run('apt-get', ['update'], { env });
    run('apt-get', ['install', '--yes', '--no-install-recommends', 'chromium'], { env });
    if (findChromium()) return;
  }
  throw new Error(
    'The browser tests need Chromium or Chrome. Install one (on Debian: sudo apt-get install chromium) ' +
      'and put it on PATH, or set CAIRNFS_CHROMIUM to the path of its program.',
  );
}
