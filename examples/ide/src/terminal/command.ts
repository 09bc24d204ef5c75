/** What a command is, and what it is given. */

import type { FileSystem } from 'cairnfs';
import type { Shell } from 'cairnfs/shell';
import type { Workbench } from '../workbench.ts';

export type Colour = 'red' | 'green' | 'yellow' | 'blue' | 'cyan' | 'muted';

export interface Context {
  readonly workbench: Workbench;
  readonly shell: Shell<FileSystem>;
  /** Aborted by Ctrl-C. */
  readonly signal: AbortSignal;
  /** The terminal's width, or nothing if the output goes to a file. */
  readonly columns: number | undefined;
  print(text: string, colour?: Colour): void;
  /** Prints a file as it is to a file, and as text to the terminal. */
  printFile(path: string): Promise<void>;
  /** A name as it should be printed: on the terminal, it stays on one line. */
  show(name: string): string;
  /** Prints to the terminal, wherever the output goes. */
  warn(text: string): void;
  /** Shows a failure, and makes the command count as failed though it goes on. */
  fail(error?: unknown): void;
  clear(): void;
}

export interface Command {
  /** The arguments, for `help`. */
  usage: string;
  summary: string;
  run(args: string[], context: Context): Promise<void> | void;
}

/** Does each operand in turn. As in coreutils, one that fails does not stop the others. */
export async function eachOperand(
  operands: string[],
  context: Context,
  work: (operand: string) => Promise<unknown>,
): Promise<void> {
  if (operands.length === 0) throw new Error('a path is missing');
  for (const operand of operands) {
    context.signal.throwIfAborted();
    await work(operand).catch(context.fail);
  }
}

/** The path that an operand names. Unlike `path.resolve`, it does not take an empty one for the working directory. */
export const locate = ({ shell }: Context, operand: string): string =>
  operand === '' || operand.startsWith('/') ? operand : `${shell.pwd().replace(/\/$/, '')}/${operand}`;
