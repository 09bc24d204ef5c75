/** The commands that move about, print and wait. */

import { path } from 'cairnfs';
import { type Command, eachOperand, locate } from '../command.ts';
import { readOptions } from '../options.ts';

export const cd: Command = {
  usage: '[DIR | -]',
  summary: 'Change directory',
  async run(args, { shell, workbench }) {
    const [directory = workbench.root, ...extra] = readOptions(args, {}).operands;
    if (extra.length > 0) throw new Error('too many arguments. Quote a name that has spaces');
    const from = shell.pwd();
    await shell.cd(directory === '-' ? (shell.env.get('OLDPWD') ?? from) : directory);
    shell.env.set('OLDPWD', from);
  },
};

export const pwd: Command = {
  usage: '',
  summary: 'Print the directory',
  run: (_args, { shell, print, show }) => print(`${show(shell.pwd())}\n`),
};

export const cat: Command = {
  usage: 'FILE…',
  summary: 'Print files',
  run: (args, context) =>
    eachOperand(readOptions(args, {}).operands, context, async (file) => {
      const at = locate(context, file);
      if ((await context.shell.fs.promises.stat(at)).isDirectory()) throw new Error(`${file} is a directory`);
      await context.printFile(at);
    }),
};

export const echo: Command = {
  usage: '[-n] TEXT…',
  summary: 'Print text',
  run: (args, { print }) => print(args[0] === '-n' ? args.slice(1).join(' ') : `${args.join(' ')}\n`),
};

export const open: Command = {
  usage: 'FILE…',
  summary: 'Open files in the editor',
  run: (args, context) =>
    eachOperand(readOptions(args, {}).operands, context, async (file) => {
      const at = locate(context, file);
      if (!(await context.shell.fs.promises.stat(at)).isFile()) throw new Error(`${file} is not a file`);
      context.workbench.open(path.resolve(at));
    }),
};

export const clear: Command = { usage: '', summary: 'Clear the screen', run: (_args, context) => context.clear() };

export const sleep: Command = {
  usage: 'SECONDS',
  summary: 'Wait',
  run([seconds = ''], { signal }) {
    if (!/^\d*\.?\d+$/.test(seconds)) throw new Error('a number of seconds is needed');
    const over = AbortSignal.any([signal, AbortSignal.timeout(Math.ceil(Number(seconds) * 1000))]);
    signal.throwIfAborted();
    return new Promise((resolve) => over.addEventListener('abort', () => resolve()));
  },
};
