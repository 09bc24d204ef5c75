// A browser on a new profile on disk, as a plain process.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CHROMIUM_FLAGS, ensureChromium, findChromium } from '../scripts/browser.js';
import { findFirefox, FIREFOX_ENV, FIREFOX_PREFS } from '../scripts/firefox.js';

function command(kind, profile) {
  if (kind === 'firefox') {
    const prefs = Object.entries(FIREFOX_PREFS).map((pref) => `user_pref(${JSON.stringify(pref).slice(1, -1)});\n`);
    writeFileSync(join(profile, 'user.js'), prefs.join(''));
    if (!findFirefox()) throw new Error('There is no Firefox on PATH. Set CAIRNFS_FIREFOX to its program.');
    return [findFirefox(), ['--headless', '--no-remote', '--profile', profile]];
  }
  if (kind !== 'chromium') throw new Error(`The browser is 'chromium' or 'firefox', not '${kind}'`);
  ensureChromium();
  const asRoot = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  return [findChromium(), ['--headless', ...CHROMIUM_FLAGS, ...asRoot, `--user-data-dir=${profile}`]];
}

/** The anonymous and shared memory of a session's processes, in MiB, on Linux. */
function memoryOf(session) {
  let kibibytes = 0;
  for (const pid of readdirSync('/proc').filter((name) => /^\d+$/.test(name))) {
    try {
      const status = readFileSync(`/proc/${pid}/status`, 'utf8');
      if (Number(/NSsid:\s+(\d+)/.exec(status)[1]) !== session) continue;
      for (const [, size] of status.matchAll(/Rss(?:Anon|Shmem):\s+(\d+)/g)) kibibytes += Number(size);
    } catch {
      // It ended meanwhile.
    }
  }
  return kibibytes / 1024;
}

export function startBrowser(kind, url) {
  const profile = mkdtempSync(join(tmpdir(), 'cairnfs-bench-'));
  const [program, args] = command(kind, profile);
  const child = spawn(program, [...args, url], {
    stdio: 'ignore',
    detached: true,
    env: { ...process.env, ...FIREFOX_ENV },
  });
  const exited = once(child, 'exit');
  let watch;
  return {
    version: execFileSync(program, ['--version'], { encoding: 'utf8', stdio: 'pipe' }).trim(),
    exited,
    /** The first call starts watching, and the second gives the highest rise since. */
    memory() {
      if (watch) {
        clearInterval(watch.timer);
        const rise = watch.peak - watch.base;
        watch = undefined;
        return rise;
      }
      const base = memoryOf(child.pid);
      watch = {
        base,
        peak: base,
        timer: setInterval(() => (watch.peak = Math.max(watch.peak, memoryOf(child.pid))), 100),
      };
      return 0;
    },
    async stop() {
      if (child.exitCode === null) process.kill(-child.pid, 'SIGKILL');
      await exited;
      rmSync(profile, { recursive: true, force: true, maxRetries: 10 });
    },
  };
}
