/** Making a repository, and its settings. */

import { path } from 'cairnfs';
import * as git from 'isomorphic-git';
import type { Context } from '../terminal/command.ts';
import { readOptions } from '../terminal/options.ts';
import { fsFor, type Repository, workingDirectory } from './repository.ts';

/** isomorphic-git starts with the settings for a filesystem that has no modes, links or case. A volume has them. */
const SETTINGS = { 'core.filemode': true, 'core.symlinks': undefined, 'core.ignorecase': undefined };
const NO_BRANCH = /[\p{Cc} ~^:?*[\\]|\.\.|@\{|\/\/|(^|\/)\.|\.lock(\/|$)|^[-/]|[./]$|^(@|HEAD|)$/u;

export async function init(args: string[], context: Context): Promise<void> {
  const { given, operands } = readOptions(args, { branch: '-b --initial-branch =' });
  if (operands.length > 1) throw new Error('init takes one directory');
  const defaultBranch = given.branch?.at(-1) ?? 'main';
  if (NO_BRANCH.test(defaultBranch)) throw new Error(`'${defaultBranch}' cannot be the name of a branch`);
  const dir = path.resolve(await workingDirectory(context), ...operands);
  const gitdir = path.join(dir, '.git');
  if (await context.shell.fs.promises.stat(`${gitdir}/config`).catch(() => undefined)) {
    return context.print(`There is already a Git repository in ${context.show(gitdir)}/\n`);
  }
  const fs = fsFor(context);
  await git.init({ fs, dir, defaultBranch });
  for (const [name, value] of Object.entries(SETTINGS)) await git.setConfig({ fs, dir, path: name, value });
  context.print(`Initialized empty Git repository in ${context.show(gitdir)}/\n`);
}

export async function config(args: string[], repository: Repository, context: Context): Promise<void> {
  const { given, operands } = readOptions(args, { global: '--global', local: '--local' });
  const [name = '', value, ...extra] = operands;
  if (!/^[a-z\d-]+\.(.+\.)?[a-z][a-z\d-]*$/i.test(name)) throw new Error('a name such as user.name is needed');
  if (extra.length > 0) throw new Error('too many arguments. Put a value that has spaces in quotes');
  if (given.global) context.warn('There are no global settings here, so this is for the repository.');
  if (value !== undefined) return git.setConfig({ ...repository, path: name, value });
  const found: unknown = await git.getConfig({ ...repository, path: name });
  if (found === undefined) context.fail();
  else context.print(`${String(found)}\n`);
}
