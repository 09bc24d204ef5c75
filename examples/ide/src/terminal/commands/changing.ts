/** The commands that change files. */

import { path } from 'cairnfs';
import { type Command, type Context, eachOperand, locate } from '../command.ts';
import { readOptions } from '../options.ts';

/** Everything else in the IDE stands on the project's directory. */
async function spareProject(operand: string, context: Context): Promise<void> {
  if (/(^|\/)\.\.?\/*$/.test(operand)) throw new Error(`${operand}: . and .. cannot be removed or moved`);
  const absolute = path.resolve(context.shell.pwd(), operand);
  const parent = await context.shell.fs.promises.realpath(path.dirname(absolute)).catch(() => undefined);
  if (operand && parent && path.join(parent, path.basename(absolute)) === context.workbench.root) {
    throw new Error(`${operand} is the project itself`);
  }
}

function sourcesAndDest(operands: string[]): [string[], string] {
  if (operands.length < 2) throw new Error('a source and a destination are needed');
  return [operands.slice(0, -1), operands.at(-1)!];
}

export const touch: Command = {
  usage: 'FILE…',
  summary: 'Make files, or set their times',
  run: (args, context) => eachOperand(readOptions(args, {}).operands, context, (file) => context.shell.touch(file)),
};

export const mkdir: Command = {
  usage: '[-p] DIR…',
  summary: 'Make directories',
  run(args, context) {
    const { given, operands } = readOptions(args, { parents: '-p --parents' });
    const { shell } = context;
    return eachOperand(operands, context, (directory) =>
      given.parents ? shell.mkdirp(directory) : shell.fs.promises.mkdir(locate(context, directory)),
    );
  },
};

export const rm: Command = {
  usage: '[-rf] PATH…',
  summary: 'Remove files or trees',
  run(args, context) {
    const { given, operands } = readOptions(args, { recursive: '-r -R --recursive', force: '-f --force' });
    return eachOperand(operands, context, async (operand) => {
      await spareProject(operand, context);
      const stats = await context.shell.fs.promises.lstat(locate(context, operand)).catch((error: unknown) => {
        if (!given.force) throw error;
      });
      if (!stats && operand.endsWith('/')) return;
      if (stats?.isDirectory() && !given.recursive) throw new Error(`${operand} is a directory. Use rm -r`);
      await context.shell.rm(operand, { recursive: Boolean(given.recursive), force: Boolean(given.force) });
    });
  },
};

export const cp: Command = {
  usage: '[-rnp] FROM… TO',
  summary: 'Copy',
  run(args, { shell }) {
    const spellings = { recursive: '-r -R --recursive', noClobber: '-n --no-clobber', preserve: '-p', all: '-a' };
    const { given, operands } = readOptions(args, spellings);
    return shell.cp(...sourcesAndDest(operands), {
      recursive: Boolean(given.recursive ?? given.all),
      preserve: Boolean(given.preserve ?? given.all),
      noClobber: Boolean(given.noClobber),
    });
  },
};

export const mv: Command = {
  usage: '[-n] FROM… TO',
  summary: 'Move or rename',
  async run(args, context) {
    const { given, operands } = readOptions(args, { noClobber: '-n --no-clobber' });
    const [sources, dest] = sourcesAndDest(operands);
    await Promise.all(sources.map((source) => spareProject(source, context)));
    await context.shell.mv(sources, dest, { noClobber: Boolean(given.noClobber) });
  },
};
