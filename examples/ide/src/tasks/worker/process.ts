import { type FileSystem, path } from 'cairnfs';
import type { Launch } from '../protocol.ts';
import { report, write } from './output.ts';

const streamOf = (kind: 'out' | 'error') => ({
  write(chunk: string | Uint8Array): boolean {
    write(kind, typeof chunk === 'string' ? chunk : new TextDecoder().decode(chunk));
    return true;
  },
});

/** The part of Node's `process` that scripts use most. */
export function createProcess(launch: Launch, fs: FileSystem, exit: (code: number) => never) {
  let { cwd } = launch;
  const process = {
    argv: ['node', launch.script, ...launch.args],
    env: launch.env,
    exitCode: undefined as number | undefined,
    stdout: streamOf('out'),
    stderr: streamOf('error'),
    cwd: (): string => cwd,
    chdir(directory: string): void {
      cwd = fs.realpathSync.native(`${path.resolve(cwd, directory)}/`);
    },
    exit: (code?: number): never => exit(Number(code ?? process.exitCode ?? 0)),
    nextTick: (callback: (...args: unknown[]) => void, ...args: unknown[]) => queueMicrotask(() => callback(...args)),
    send: (message: unknown): void => void (message === 'ready' && report({ type: 'ready' })),
  };
  return process;
}
