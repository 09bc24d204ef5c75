/** Each file in the last commit, the index and the working tree, side by side. */

import { path } from 'cairnfs';
import { isIgnored, STAGE, TREE, walk, type WalkerEntry, WORKDIR } from 'isomorphic-git';
import type { Context } from '../terminal/command.ts';
import { type Repository, workingDirectory } from './repository.ts';

export interface Version {
  /** Empty for a file that is not in the index, which need not be read. */
  oid: string;
  mode: number;
}

export interface FileState {
  /** From the top of the repository. */
  path: string;
  head: Version | undefined;
  index: Version | undefined;
  /** Missing also for a file that is ignored and not in the index. */
  work: Version | undefined;
}

export const isSame = (a?: Version, b?: Version): boolean => a?.oid === b?.oid && a?.mode === b?.mode;
export const isStaged = (file: FileState): boolean => !isSame(file.head, file.index);
export const isUnstaged = (file: FileState): boolean => Boolean(file.index) && !isSame(file.index, file.work);
export const isUntracked = (file: FileState): boolean => Boolean(file.work) && !file.index;

async function versionOf(entry: WalkerEntry | null | undefined, isRead = true): Promise<Version | undefined> {
  if (!entry || (await entry.type()) !== 'blob') return undefined;
  return { oid: isRead ? await entry.oid() : '', mode: await entry.mode() };
}

export async function readFiles(repository: Repository, { withIgnored = false } = {}): Promise<FileState[]> {
  const files: FileState[] = [];
  await walk({
    ...repository,
    trees: [TREE({ ref: 'HEAD' }), STAGE(), WORKDIR()],
    // Giving null keeps the walk out of a directory.
    async map(name, [inHead, inIndex, inWork]) {
      if (path.basename(name) === '.git' || (await (inIndex ?? inHead)?.type()) === 'commit') return null;
      // A pattern such as `dist/` matches only a path that ends in a slash.
      const filepath = name !== '.' && (await inWork?.type()) === 'tree' ? `${name}/` : name;
      const isHidden = inWork && !inIndex && !withIgnored && (await isIgnored({ ...repository, filepath }));
      if (isHidden && !inHead) return null;
      const [head, index] = [await versionOf(inHead), await versionOf(inIndex)];
      const work = isHidden ? undefined : await versionOf(inWork, Boolean(index));
      if (head || index || work) files.push({ path: name, head, index, work });
      return undefined;
    },
  });
  return files.sort((a, b) => (a.path < b.path ? -1 : 1));
}

/** The files that each operand names: one, those in a directory, or those that a quoted `*` or `?` matches. */
export async function match(files: FileState[], operands: string[], { dir }: Repository, context: Context) {
  const cwd = await workingDirectory(context);
  return operands.map((operand) => {
    if (operand === '') throw new Error('an empty path names no file. Use . for all of them');
    const name = path.relative(dir, path.resolve(cwd, operand));
    if (`${name}/`.startsWith('../')) throw new Error(`'${operand}' is outside the repository at ${dir}`);
    const source = name
      .replace(/[$()+.[\\\]^{|}]/g, '\\$&')
      .replace(/\*+/g, '.*')
      .replaceAll('?', '.');
    const pattern = new RegExp(name === '' ? '' : `^${source}(/|$)`, 'su');
    return { operand, name, found: files.filter((file) => pattern.test(file.path)) };
  });
}
