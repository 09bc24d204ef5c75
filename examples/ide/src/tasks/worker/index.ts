/** A task's worker. It opens the volume, sets up what a Node script expects, and imports the script. */

import { Buffer, type FileSystem, openVolume, path } from 'cairnfs';
import type { Launch } from '../protocol.ts';
import { format } from './format.ts';
import { Lifetime, watchPlatform } from './lifetime.ts';
import { captureConsole, flush, report, write } from './output.ts';
import { watchFs } from './pending-calls.ts';
import { createProcess } from './process.ts';
import { startPathsAt } from './working-directory.ts';

/** A mistake in how the task is set up. Its message is all that the user needs. */
class Refusal extends Error {}

function urlOf({ script, root, served }: Launch, fs: FileSystem): string {
  const name = path.relative(root, script);
  if (name.startsWith('../')) throw new Refusal(`The script ${script} is outside the project.`);
  if (!fs.statSync(script, { throwIfNoEntry: false })?.isFile()) throw new Refusal(`There is no script ${name}.`);
  return served + name.split('/').map(encodeURIComponent).join('/');
}

async function run(launch: Launch): Promise<void> {
  let hasEnded = false;
  let settle = (): void => {};
  function end(code: number): void {
    if (hasEnded) return;
    hasEnded = true;
    settle();
    flush();
    report({ type: 'exit', code });
  }
  function fail(error: unknown): void {
    const lines = (error instanceof Refusal ? error.message : format(error)).split('\n');
    // The frames of the IDE's own files would say nothing to the user.
    const own = lines.filter((line) => !line.includes(new URL('.', location.href).href));
    if (!hasEnded) write('error', `${own.join('\n').replaceAll(launch.served, '')}\n`);
    end(1);
  }
  addEventListener('error', (event) => (event.preventDefault(), fail(event.error ?? event.message)));
  addEventListener('unhandledrejection', (event) => (event.preventDefault(), fail(event.reason)));

  try {
    const { fs } = await openVolume(launch.volume, { sync: 'blocking' });
    const url = urlOf(launch, fs);
    if (!fs.statSync(launch.cwd, { throwIfNoEntry: false })?.isDirectory()) {
      throw new Refusal(`There is no directory ${launch.cwd} to work in.`);
    }
    // A synchronous call comes after those made before it, so these are stored when the worker is ended.
    settle = () => void fs.existsSync('/');
    const process = createProcess(launch, fs, (code) => {
      end(code);
      // Throwing could be caught, and the script would go on. The page ends the worker in a moment.
      for (;;);
    });
    let isReady = false;
    const lifetime = new Lifetime((isOver) => {
      if (isOver) return end(process.exitCode ?? 0);
      if (!isReady) report({ type: 'ready' });
      isReady = true;
    });
    startPathsAt(fs, process.cwd);
    watchFs(fs, lifetime);
    watchPlatform(lifetime);
    captureConsole();
    Object.assign(globalThis, { fs, path, process, Buffer });
    await lifetime.during(import(/* @vite-ignore */ url), 'module');
  } catch (error) {
    fail(error);
  }
}

addEventListener('message', ({ data }: MessageEvent<Launch>) => void run(data), { once: true });
