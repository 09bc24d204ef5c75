/** Runs the steps of a command line. */

import { Buffer, type FileSystem } from 'cairnfs';
import type { Shell } from 'cairnfs/shell';
import type { Workbench } from '../workbench.ts';
import { type Context, locate } from './command.ts';
import { COMMANDS } from './commands/index.ts';
import { expand, type Place } from './expand.ts';
import type { Step } from './parse.ts';
import { printFile } from './print-file.ts';
import type { Screen } from './screen.ts';
import { visibleName } from './visible.ts';

export interface Surroundings {
  workbench: Workbench;
  shell: Shell<FileSystem>;
  screen: Screen;
}

export const placeOf = ({ shell, workbench }: Surroundings): Place => ({
  fs: shell.fs.promises,
  cwd: shell.pwd(),
  home: workbench.root,
});

/** Node's `ENOENT: no such file or directory, open '/a'` becomes `/a: no such file or directory`. */
function inWords(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const { path, dest, detail } = error as { path?: string; dest?: string; detail?: string };
  const reason = /^E[A-Z0-9]+: ([^,(]*[^,( ])/.exec(error.message)?.[1];
  if (!reason) return error.message;
  return `${path ? `${path}${dest ? ` -> ${dest}` : ''}: ` : ''}${reason}${detail ? ` (${detail})` : ''}`;
}

/** Gives whether the step succeeded. */
async function runStep({ words, redirect }: Step, around: Surroundings, signal: AbortSignal): Promise<boolean> {
  const { workbench, shell, screen } = around;
  const place = placeOf(around);
  const [name, ...args] = (await Promise.all(words.map((word) => expand(word, place)))).flat();
  const chunks: Uint8Array[] = [];
  let hasFailed = false;
  const context: Context = {
    workbench,
    shell,
    signal,
    columns: redirect ? undefined : screen.columns,
    print: (text, colour) => (redirect ? void chunks.push(Buffer.from(text)) : screen.print(text, colour)),
    async printFile(path) {
      if (redirect) chunks.push(await place.fs.readFile(path));
      else await printFile(place.fs, path, screen, signal);
    },
    show: (text) => (redirect ? text : visibleName(text)),
    warn: (text) => screen.print(`${visibleName(text)}\n`, 'yellow'),
    fail(error) {
      hasFailed = true;
      if (error === undefined || error === signal.reason) return;
      screen.endLine();
      screen.print(`${visibleName(`${name ?? 'sh'}: ${inWords(error)}`)}\n`, 'red');
    },
    clear: () => screen.clear(),
  };
  try {
    const targets = redirect ? await expand(redirect.to, place) : [];
    if (targets.length > 1) throw new Error(`${redirect?.to.text} names more than one file`);
    const target = targets[0] === undefined ? undefined : locate(context, targets[0]);
    if (name !== undefined) {
      const command = COMMANDS.get(name);
      if (!command) throw new Error('command not found. Type help for a list');
      await command.run(args, context);
    }
    // The file is written in one step, at the end, so a mistyped or interrupted command does not empty it.
    if (target !== undefined && !signal.aborted && !(hasFailed && chunks.length === 0)) {
      await place.fs.writeFile(target, Buffer.concat(chunks), { flag: redirect?.append ? 'a' : 'w' });
    }
  } catch (error) {
    context.fail(error);
  }
  return !hasFailed;
}

export async function run(steps: Step[], around: Surroundings, signal: AbortSignal): Promise<void> {
  let succeeded = true;
  for (const step of steps) {
    if (signal.aborted) return;
    if (step.after === ';' || succeeded === (step.after === '&&')) succeeded = await runStep(step, around, signal);
  }
}
