import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { binOf } from '../../scripts/project.js';
import { userEnv } from './project.ts';
import { TestServer } from './server.ts';

export interface DevServer {
  origin: string;
  stop(): Promise<void>;
}

/** Runs a project's own `vite dev` on a free loopback port. `installedIn` is the folder that has its node_modules. */
export async function startViteDev(folder: string, installedIn = folder): Promise<DevServer> {
  // Vite does not take port 0, so borrow a port that the system chose.
  const probe = new TestServer();
  await probe.start();
  await probe.stop();
  const args = [
    binOf('vite', { from: installedIn }),
    'dev',
    '--host',
    '127.0.0.1',
    '--port',
    new URL(probe.origin).port,
  ];
  const child = spawn(process.execPath, args, { cwd: folder, env: userEnv });
  const exited = once(child, 'exit');

  let output = '';
  child.stderr.on('data', (text) => (output += text));
  const origin = await new Promise<string>((resolve, reject) => {
    child.stdout.on('data', (text) => {
      const address = /(http:\/\/127\.0\.0\.1:\d+)\//.exec((output += text));
      if (address) resolve(address[1]);
    });
    exited.then(() => reject(new Error(`vite dev ended:\n${output}`)), reject);
  });
  return {
    origin,
    async stop() {
      child.kill();
      await exited;
    },
  };
}
