/** The commands that move files between the working tree and the index. */

import { path } from 'cairnfs';
import * as git from 'isomorphic-git';
import type { Context } from '../terminal/command.ts';
import { readOptions } from '../terminal/options.ts';
import { type FileState, isSame, isStaged, isUnstaged, match, readFiles } from './files.ts';
import type { Repository } from './repository.ts';

/** How many files are in memory at once. Ctrl-C takes effect between two batches. */
const BATCH = 250;
const LINK_MODE = 0o120000;

const noMatch = (operand: string): Error => new Error(`pathspec '${operand}' did not match any files`);

/** Makes the index the same as the working tree for these files. */
export async function stage(files: FileState[], repository: Repository, signal: AbortSignal): Promise<void> {
  const changed = files.filter((file) => !isSame(file.index, file.work));
  // Removals come first, for a file that has taken the place of a directory.
  for (const file of changed) if (!file.work) await git.remove({ ...repository, filepath: file.path });
  const present = changed.filter((file) => file.work).map((file) => file.path);
  for (let at = 0; at < present.length; at += BATCH) {
    signal.throwIfAborted();
    await git.add({ ...repository, filepath: present.slice(at, at + BATCH), force: true });
  }
}

export async function add(args: string[], repository: Repository, context: Context): Promise<void> {
  const { given, operands } = readOptions(args, { all: '-A --all', update: '-u --update', force: '-f --force' });
  if (operands.length === 0 && !given.all && !given.update) throw new Error("no path is given. Try 'git add .'");
  const all = await readFiles(repository, { withIgnored: Boolean(given.force) });
  const matches = await match(all, operands, repository, context);
  for (const { operand, name } of matches.filter(({ found }) => found.length === 0)) {
    const stats = await context.shell.fs.promises.lstat(path.join(repository.dir, name)).catch(() => undefined);
    if (!stats) throw noMatch(operand);
    if (name && (await git.isIgnored({ ...repository, filepath: stats.isDirectory() ? `${name}/` : name }))) {
      context.fail(new Error(`'${operand}' is ignored. Use -f to add it all the same`));
    }
  }
  const chosen = new Set(operands.length > 0 ? matches.flatMap(({ found }) => found) : all);
  // A path cannot be both a file and a directory in the index, so what a chosen file has replaced goes too.
  const names = new Set([...chosen].filter((file) => file.work).map((file) => file.path));
  for (const gone of all.filter((file) => file.index && !file.work && !chosen.has(file))) {
    if ([...names].some((name) => name.startsWith(`${gone.path}/`))) chosen.add(gone);
  }
  const files = [...chosen].filter((file) => !given.update || file.index);
  await stage(files, repository, context.signal);
}

/** The files that the operands name among those that `isKnown`. Each operand must name one. */
async function known(operands: string[], isKnown: (file: FileState) => unknown, ...where: [Repository, Context]) {
  if (operands.length === 0) throw new Error('a path is missing');
  const matches = await match((await readFiles(where[0])).filter(isKnown), operands, ...where);
  const unmatched = matches.find(({ found }) => found.length === 0);
  if (unmatched) throw noMatch(unmatched.operand);
  return { matches, files: [...new Set(matches.flatMap(({ found }) => found))] };
}

export async function rm(args: string[], repository: Repository, context: Context): Promise<void> {
  const { given, operands } = readOptions(args, { recursive: '-r', force: '-f --force', cached: '--cached' });
  const { matches, files } = await known(operands, (file) => file.index, repository, context);
  const tree = matches.find(({ name, found }) => name === '' || found[0]?.path.startsWith(`${name}/`));
  if (tree && !given.recursive) throw new Error(`'${tree.operand}' is a directory. Use -r`);
  const isOnlyCopy = (file: FileState): boolean =>
    given.cached ? isStaged(file) && isUnstaged(file) : isStaged(file) || isUnstaged(file);
  const unsaved = given.force ? undefined : files.find((file) => file.work && isOnlyCopy(file));
  if (unsaved) throw new Error(`'${unsaved.path}' has changes that are not committed. Use -f to lose them`);
  for (const file of files) {
    context.signal.throwIfAborted();
    if (!given.cached && file.work) await context.shell.rm(path.join(repository.dir, file.path));
    await git.remove({ ...repository, filepath: file.path });
    context.print(`rm '${context.show(file.path)}'\n`);
  }
}

export async function restore(args: string[], repository: Repository, context: Context): Promise<void> {
  const { given, operands } = readOptions(args, { staged: '-S --staged' });
  const { files } = await known(operands, (file) => file.index ?? (given.staged && file.head), repository, context);
  for (const { path: filepath, index } of files.filter(given.staged ? isStaged : isUnstaged)) {
    context.signal.throwIfAborted();
    if (given.staged) await git.resetIndex({ ...repository, filepath });
    else if (index) {
      const { blob } = await git.readBlob({ ...repository, oid: index.oid });
      const file = path.join(repository.dir, filepath);
      await context.workbench.volume.transaction(async (fs) => {
        await fs.mkdir(path.dirname(file), { recursive: true });
        const isLink = index.mode === LINK_MODE;
        if (isLink || (await fs.lstat(file).catch(() => undefined))?.isSymbolicLink())
          await fs.rm(file, { force: true });
        if (isLink) return fs.symlink(new TextDecoder().decode(blob), file);
        await fs.writeFile(file, blob);
        await fs.chmod(file, index.mode & 0o777);
      });
    }
  }
}
