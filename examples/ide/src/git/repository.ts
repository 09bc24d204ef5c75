import { type FileSystemPromises, path } from 'cairnfs';
import { currentBranch, Errors, findRoot, type PromiseFsClient, resolveRef } from 'isomorphic-git';
import type { Context } from '../terminal/command.ts';

/** What every call of isomorphic-git takes. Its cache lasts for one command, since other tabs change the files. */
export interface Repository {
  fs: PromiseFsClient;
  dir: string;
  cache: object;
}

/** isomorphic-git reads a backslash as a slash, and would then fail on the whole tree. Such names are kept from it. */
export function fsFor({ shell, warn }: Context): PromiseFsClient {
  const files: FileSystemPromises = shell.fs.promises;
  const reported = new Set<string>();
  async function readdir(directory: string): Promise<string[]> {
    const names = await files.readdir(directory);
    for (const each of names.filter((name) => name.includes('\\')).map((name) => path.join(directory, name))) {
      if (!reported.has(each)) warn(`warning: ${each} is left out, because it has a backslash in its name`);
      reported.add(each);
    }
    return names.filter((name) => !name.includes('\\'));
  }
  return { promises: { ...files, readdir } };
}

async function unlessMissing<T>(call: Promise<T>): Promise<T | undefined> {
  try {
    return await call;
  } catch (error) {
    if (error instanceof Errors.NotFoundError) return undefined;
    throw error;
  }
}

export const workingDirectory = ({ shell }: Context): Promise<string> => shell.fs.promises.realpath(shell.pwd());

export async function findRepository(context: Context): Promise<Repository> {
  const fs = fsFor(context);
  const dir = await unlessMissing(findRoot({ fs, filepath: await workingDirectory(context) }));
  if (dir === undefined) throw new Error('not a git repository. Make one with git init');
  return { fs, dir, cache: {} };
}

/** `branch` is missing when HEAD is detached, and `oid` before the first commit. */
export async function headOf(repository: Repository): Promise<{ branch: string | undefined; oid: string | undefined }> {
  const branch = (await currentBranch(repository)) ?? undefined;
  return { branch, oid: await unlessMissing(resolveRef({ ...repository, ref: 'HEAD' })) };
}
