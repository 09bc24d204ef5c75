/** The commands that describe trees. */

import { path } from 'cairnfs';
import type { LsEntry } from 'cairnfs/shell';
import { printColumns } from '../columns.ts';
import { type Colour, type Command, type Context, eachOperand, locate } from '../command.ts';
import { readOptions, toCount } from '../options.ts';

const orHere = (operands: string[]): string[] => (operands.length > 0 ? operands : ['.']);

const colourOf = (entry: LsEntry): Colour | undefined =>
  entry.isDirectory() ? 'blue' : entry.isSymbolicLink() ? 'cyan' : undefined;

/** An absolute path, spelled from the operand that it was found under. */
function under(operand: string, found: string, { shell }: Context): string {
  const rest = path.relative(path.resolve(shell.pwd(), operand), found);
  return rest === '' ? operand : `${operand.replace(/\/$/, '')}/${rest}`;
}

function short(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log2(bytes || 1) / 10));
  const count = bytes / 1024 ** power;
  return power === 0 ? String(bytes) : (count < 10 ? count.toFixed(1) : Math.ceil(count)) + ' KMGT'[power]!;
}

async function printLong(entries: LsEntry[], size: (bytes: number) => string, context: Context): Promise<void> {
  const width = entries.reduce((widest, entry) => Math.max(widest, size(entry.size).length), 0);
  for (const entry of entries) {
    const kind = entry.isDirectory() ? 'd' : entry.isSymbolicLink() ? 'l' : '-';
    const rights = 'rwxrwxrwx'.replace(/./g, (letter, at: number) => (entry.mode & (0o400 >> at) ? letter : '-'));
    const time = entry.mtime.toLocaleString('sv', { dateStyle: 'short', timeStyle: 'short' });
    const target = kind === 'l' ? ` -> ${await context.shell.fs.promises.readlink(entry.path)}` : '';
    context.print(`${kind}${rights} ${size(entry.size).padStart(width)} ${time} `);
    context.print(`${context.show(entry.name + target)}\n`, colourOf(entry));
  }
}

export const ls: Command = {
  usage: '[-alh1] [PATH…]',
  summary: 'List files',
  async run(args, context) {
    const { given, operands } = readOptions(args, { all: '-a -A --all', long: '-l', short: '-h', single: '-1' });
    const { shell } = context;
    const print = async (entries: LsEntry[]): Promise<void> => {
      if (given.long) return printLong(entries, given.short ? short : String, context);
      const cells = entries.map((entry) => ({ text: context.show(entry.name), colour: colourOf(entry) }));
      printColumns(cells, given.single ? { ...context, columns: undefined } : context);
    };
    const files: LsEntry[] = [];
    const directories: string[] = [];
    await eachOperand(orHere(operands), context, async (name) => {
      const at = locate(context, name);
      const own = await shell.fs.promises.lstat(at);
      const stats = own.isSymbolicLink() && !given.long ? await shell.fs.promises.stat(at).catch(() => own) : own;
      if (stats.isDirectory()) directories.push(name);
      else files.push(Object.assign(own, { name, path: at }));
    });
    await print(files);
    for (const [at, directory] of directories.entries()) {
      context.signal.throwIfAborted();
      if (operands.length > 1) context.print(`${at + files.length > 0 ? '\n' : ''}${context.show(directory)}:\n`);
      await print((await shell.ls(directory)).filter(({ name }) => given.all || !name.startsWith('.')));
    }
  },
};

export const du: Command = {
  usage: '[-sahb] [-d N] [PATH…]',
  summary: 'Measure trees',
  run(args, context) {
    const spellings = { sum: '-s', all: '-a', short: '-h', bytes: '-b', depth: '-d --max-depth =' };
    const { given, operands } = readOptions(args, spellings);
    const maxDepth = given.sum ? 0 : given.depth && toCount(given.depth.at(-1)!, '-d');
    const options = { maxDepth, all: Boolean(given.all), apparentSize: Boolean(given.bytes) };
    return eachOperand(orHere(operands), context, async (operand) => {
      const lines = (await context.shell.du(operand, options)).entries.map(({ path, size }) => {
        const amount = given.short ? short(size) : given.bytes ? size : Math.ceil(size / 1024);
        return `${amount}\t${context.show(under(operand, path, context))}\n`;
      });
      context.print(lines.join(''));
    });
  },
};

export const find: Command = {
  usage: '[DIR…] [-name GLOB] [-type f|d]',
  summary: 'Find paths',
  run(args, context) {
    const long = args.map((arg) => (/^-[a-z]{2,}$/.test(arg) ? `-${arg}` : arg));
    const { given, operands } = readOptions(long, { name: '--name =', type: '--type =', depth: '--maxdepth =' });
    const type = given.type?.at(-1);
    if (type !== undefined && type !== 'f' && type !== 'd') throw new Error(`-type is f or d, not '${type}'`);
    const maxDepth = given.depth ? toCount(given.depth.at(-1)!, '-maxdepth') : Infinity;
    return eachOperand(orHere(operands), context, async (operand) => {
      const top = path.resolve(context.shell.pwd(), operand);
      const lines = (await context.shell.find(operand, { name: given.name?.at(-1) }))
        .filter((found) => type === undefined || found.endsWith('/') === (type === 'd'))
        .filter((found) => path.relative(top, found).split('/').filter(Boolean).length <= maxDepth)
        .map((found) => `${context.show(under(operand, found, context))}\n`);
      context.print(lines.join(''));
    });
  },
};
