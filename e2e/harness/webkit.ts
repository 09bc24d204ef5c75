import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect } from '@playwright/test';
import { findProgram } from '../../scripts/program.js';
import type { BrowserDriver, TabDriver } from './remote.ts';
import { TestServer } from './server.ts';

type Send = (method: string, path: string, body?: object) => Promise<unknown>;

const clientOf =
  (base: string): Send =>
  async (method, path, body) => {
    const response = await fetch(base + path, { method, body: body && JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebKit's driver, ${path}: ${value.error}: ${value.message}`);
    return value;
  };

/** WebDriver has one current window and runs one command at a time, so tabs take turns. */
function tabOpener(send: Send, first: string): () => Promise<TabDriver> {
  let queue: Promise<unknown> = Promise.resolve();
  let runs = 0;
  const inWindow = (handle: string, ...command: Parameters<Send>) => {
    const done = queue.then(() => send('POST', '/window', { handle })).then(() => send(...command));
    queue = done.catch(() => {});
    return done;
  };
  return async () => {
    const { handle } = (await inWindow(first, 'POST', '/window/new', { type: 'tab' })) as { handle: string };
    const execute = (script: string) => inWindow(handle, 'POST', '/execute/sync', { script, args: [] });
    return {
      async goto(url) {
        await inWindow(handle, 'POST', '/url', { url });
        // The driver can answer before the page's modules have run.
        await expect.poll(() => execute('return location.protocol + document.readyState')).toBe('http:complete');
      },
      // Waiting in the driver would stop every other tab from being given work.
      async run(expression) {
        const slot = `globalThis.reply${runs++}`;
        let reply: unknown;
        await execute(`(${expression}).then((text) => (${slot} = text));`);
        await expect
          .poll(async () => (reply = await execute(`return ${slot}`)), { timeout: 0, intervals: [10, 50, 200] })
          .toBeTruthy();
        return reply as string;
      },
      close: async () => void (await inWindow(handle, 'DELETE', '/window')),
    };
  };
}

/** Starts WebKitGTK's MiniBrowser through its WebDriver server. It needs a display, and keeps storage in memory. */
export async function startWebKit(folder: string): Promise<BrowserDriver> {
  const program = findProgram('CAIRNFS_WEBKIT_DRIVER', ['WebKitWebDriver']);
  if (!program) throw new Error('No WebKitWebDriver was found. Put one on PATH, or set CAIRNFS_WEBKIT_DRIVER.');
  // The driver does not take port 0, so borrow a port that the system chose.
  const probe = new TestServer();
  await probe.start();
  await probe.stop();
  const env = { ...process.env, XDG_CACHE_HOME: folder, XDG_CONFIG_HOME: folder, XDG_DATA_HOME: folder };
  const driver = spawn(program, ['--host=127.0.0.1', `--port=${new URL(probe.origin).port}`], { env, stdio: 'ignore' });
  const exited = once(driver, 'exit');
  const stop = async () => {
    driver.kill();
    await exited;
  };
  try {
    const server = clientOf(probe.origin);
    await expect(() => server('GET', '/status')).toPass({ timeout: 10_000 });
    const { sessionId } = (await server('POST', '/session', { capabilities: {} })) as { sessionId: string };
    const send = clientOf(probe.url(`/session/${sessionId}`));
    return {
      openTab: tabOpener(send, (await send('GET', '/window')) as string),
      // A real restart would lose the storage, so here the closing of every tab has to do.
      restart: async () => {},
      quit: () => send('DELETE', '').then(stop, stop),
    };
  } catch (error) {
    await stop();
    throw error;
  }
}
