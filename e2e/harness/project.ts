import { execFile } from 'node:child_process';
import { cp, mkdir, readFile, writeFile } from 'node:fs/promises';
import { basename, delimiter, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { root } from '../../scripts/project.js';

/** A user's shell: without the checkout's tools on PATH, or what a surrounding npm or git has said about it. */
export const userEnv: NodeJS.ProcessEnv = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_(package_|lifecycle_|config_local_prefix)|GIT_|NODE_(ENV|PATH)$|FORCE_COLOR)/.test(name),
    ),
  ),
  PATH: (process.env.PATH ?? '')
    .split(delimiter)
    .filter((folder) => !folder.startsWith(root))
    .join(delimiter),
  NO_COLOR: '1',
};

/** A user's project: a folder outside the checkout, in which a test writes files and runs commands. */
export class Project {
  readonly folder: string;

  constructor(folder: string) {
    this.folder = folder;
  }

  path(...parts: string[]): string {
    return join(this.folder, ...parts);
  }

  async write(files: Record<string, string | Uint8Array>): Promise<void> {
    for (const [name, content] of Object.entries(files)) {
      await mkdir(dirname(this.path(name)), { recursive: true });
      await writeFile(this.path(name), content);
    }
  }

  /** Gives a command's standard output. If it fails, the error holds all that it printed. */
  async run(command: string, ...args: string[]): Promise<string> {
    const { stdout } = await promisify(execFile)(command, args, { cwd: this.folder, env: userEnv }).catch((error) => {
      throw new Error(`${error.message}\n${error.stdout}`);
    });
    return stdout;
  }

  /** Starts the project with plain npm and these dependencies. */
  async install(...specs: string[]): Promise<void> {
    await this.write({ 'package.json': JSON.stringify({ private: true, type: 'module' }) });
    await this.run('npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...specs);
  }
}

/** `npm pack` builds the checkout, which takes long enough that a run does it once. */
let tarball: { name: string; bytes: Uint8Array } | undefined;

/** Puts what `npm pack` makes of the checkout into `folder`, and gives its path. */
export async function packTarball(folder: string): Promise<string> {
  if (tarball) {
    await writeFile(join(folder, tarball.name), tarball.bytes);
  } else {
    const output = await new Project(root).run('npm', 'pack', '--silent', '--pack-destination', folder);
    const name = output.trim().split('\n').at(-1) ?? '';
    tarball = { name, bytes: await readFile(join(folder, name)) };
  }
  return join(folder, tarball.name);
}

/** Commits the checkout's source as it is now, unbuilt, to a new repository, and gives its `git+file://` URL. */
export async function commitSource(folder: string): Promise<string> {
  const ignored = (await readFile(join(root, '.gitignore'), 'utf8')).split('\n').map((line) => line.replace('/', ''));
  await cp(root, folder, { recursive: true, filter: (path) => !['.git', ...ignored].includes(basename(path)) });
  const git = (...args: string[]) => new Project(folder).run('git', ...args);
  const settings = ['user.name=test', 'user.email=test@example.invalid', 'commit.gpgsign=false'];
  await git('init');
  await git('add', '.');
  await git(...settings.flatMap((setting) => ['-c', setting]), 'commit', '--message', 'Source');
  return `git+${pathToFileURL(folder).href}`;
}
