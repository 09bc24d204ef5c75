/** `exec`. There is no sandbox: a command can do all that the app can. */

import { fsError } from '@cairnfs/core';
import { type Place, toPath } from './arguments.ts';
import type { ShellFs } from './fs.ts';

export type Done = (error?: unknown, ...results: unknown[]) => void;
type Command = (fs: ShellFs, args: unknown, callback: Done) => unknown;

function compile(source: string, path: string): Command {
  try {
    return new Function('fs', 'args', 'callback', source.replace(/^\uFEFF?#!/, '//')) as Command;
  } catch (error) {
    if (error instanceof SyntaxError) {
      const hint = source.includes('\0') ? ', which is not UTF-8 text' : '';
      throw new SyntaxError(`${error.message} in '${path}'${hint}`, { cause: error });
    }
    if (!(error instanceof EvalError)) throw error;
    const detail = "the Content Security Policy forbids running stored code: exec needs 'unsafe-eval' in script-src";
    throw Object.assign(fsError('EPERM', { syscall: 'exec', path, detail }), { cause: error });
  }
}

/** `done` is the command's own callback. It also gets what the command throws before it has called back. */
export async function exec(fs: ShellFs, place: Place, given: unknown, args: unknown, done: Done): Promise<void> {
  let called = false;
  try {
    const path = toPath(place, given);
    const command = compile(await fs.promises.readFile(path, 'utf8'), path);
    await command(fs, args ?? [], (...outcome) => {
      called = true;
      done(...outcome);
    });
  } catch (error) {
    if (called) throw error;
    done(error);
  }
}
