/** Runs the table of cases on any `fs`, in any runtime. */

import { Buffer, type FileSystemPromises } from '@cairnfs/fs';
import { FILE_CASES, type Fixture } from './file-cases.ts';
import { Interpreter } from './interpreter.ts';
import { apply, invoke, type Outcome, outcomeOf, type Subject, summarize } from './invoke.ts';
import type { Form } from './sequence.ts';
import { TREE_CASES } from './tree-cases.ts';

const CASES = { ...FILE_CASES, ...TREE_CASES };

export const titlesFor = (form: Form): string[] =>
  Object.keys(CASES).filter(
    (title) => !title.includes(`(not ${form})`) && (title !== 'mkdtempDisposable' || form !== 'callback'),
  );

function fixtureAt(root: string, fd: number): Fixture {
  return {
    root,
    fd,
    file: `${root}/file`,
    dir: `${root}/dir`,
    link: `${root}/link`,
    none: `${root}/none`,
    tree: `${root}/tree`,
  };
}

/** Files, hidden names, a hard link, and links of every kind. */
async function plantTree(fs: FileSystemPromises, tree: string): Promise<void> {
  for (const name of ['d/s', 'd/.k', 'e']) await fs.mkdir(`${tree}/${name}`, { recursive: true });
  const links = { ld: 'd', ls: 'd/s', lf: 'f', 'd/l': 'f', dangling: 'missing' };
  await Promise.all([
    ...['f', 'g', '.h', 'd/f', 'd/s/g', 'd/.k/z'].map((name) => fs.writeFile(`${tree}/${name}`, name)),
    ...Object.entries(links).map(([name, target]) => fs.symlink(target, `${tree}/${name}`)),
  ]);
  await Promise.all([
    fs.link(`${tree}/g`, `${tree}/hard`),
    fs.chmod(`${tree}/e`, 0o550),
    fs.chmod(`${tree}/d/f`, 0o440),
    ...['f', 'd/f'].map((name) => fs.utimes(`${tree}/${name}`, 5, 6)),
  ]);
}

const sorted = (list: unknown[]): string[] => list.map((item) => JSON.stringify(summarize(item))).toSorted();
const listed = async (entries: unknown): Promise<string[]> => {
  const all: unknown[] = [];
  for await (const entry of entries as AsyncIterable<unknown>) all.push(entry);
  return sorted(all);
};

/** What can be compared of results that are lazy, random, in the disk's own order or about the disk itself. */
const READINGS: Record<string, (result: object, form: Form) => unknown> = {
  glob: listed,
  opendir: async (dir) => [
    Reflect.get(dir, 'path'),
    await listed(dir),
    await outcomeOf('sync', () => apply(dir, 'readSync', [])),
  ],
  mkdtemp: (path) => [typeof path, String(path)],
  mkdtempDisposable: async (made, form) => [
    Object.keys(made),
    Reflect.get(made, 'path'),
    await apply(made, 'remove', []),
    await Reflect.get(made, form === 'sync' ? Symbol.dispose : Symbol.asyncDispose)(),
  ],
  statfs: (space) =>
    Object.entries(space)
      .map(([name, value]) => `${name}: ${typeof value}`)
      .toSorted(),
};

async function observe(fs: Subject, form: Form, name: string, args: unknown[], handle?: object): Promise<Outcome> {
  if (form === 'promise' && !handle && !(name in fs.promises)) return { result: 'no such form' };
  const outcome = await invoke(fs, form, name, args, handle);
  const reading = READINGS[name];
  if (!reading || 'error' in outcome) return outcome;
  return outcomeOf('sync', () =>
    reading((form === 'callback' ? (outcome.result as unknown[])[0] : outcome.result) as object, form),
  );
}

/** One text for each value, whatever the order of its keys, and with the random part of names taken out. */
export function canonical(value: unknown): string {
  const text = JSON.stringify(value, (_key, field: unknown) => {
    if (typeof field === 'bigint') return `${field}n`;
    if (typeof field !== 'object' || field === null || Array.isArray(field)) return field;
    return Object.fromEntries(Object.entries(field).toSorted(([a], [b]) => (a < b ? -1 : 1)));
  });
  return text.replace(/\/tmp-(?!XXXXXX)[a-z\d]{6}/gi, '/tmp-random');
}

/** Lends `work` an empty directory at `root`, and removes it afterwards. */
export async function inDirectory<T>(fs: Subject, root: string, work: () => Promise<T>): Promise<T> {
  const promises = fs.promises as FileSystemPromises;
  await promises.mkdir(root, 0o700);
  try {
    return await work();
  } finally {
    await promises.rm(root, { recursive: true });
  }
}

async function runCase(
  fs: Subject,
  root: string,
  form: Form,
  title: string,
  index: number,
): Promise<Record<string, string>> {
  const promises = fs.promises as FileSystemPromises;
  const name = title.split(' ')[0]!;
  const { file, dir, link, tree } = fixtureAt(root, 0);
  await promises.mkdir(`${dir}/sub/deep`, { recursive: true });
  await Promise.all([
    promises.writeFile(file, Buffer.from([0xef, 0xbb, 0xbf, ...Buffer.from('héllo?>~'), 0xff, 0xfe])),
    promises.writeFile(`${dir}/file`, ''),
    promises.symlink('dir', link),
  ]);
  const odd = Buffer.concat([Buffer.from(`${dir}/odd`), Buffer.from([0xff, 0xc3])]);
  if (name === 'readdir') await promises.writeFile(odd, '');
  if (['cp', 'glob', 'opendir', 'exists'].includes(name)) await plantTree(promises, tree);
  const handle = await promises.open(file, 'r+');
  const args = CASES[title]!(fixtureAt(root, handle.fd))[index]!;
  const outcome = await observe(fs, form, name, args, args[0] === handle.fd ? handle : undefined);
  await handle.close();
  if (name === 'readdir') await promises.unlink(odd);
  const entries = Object.entries(await new Interpreter(fs, root).finish());
  const views = args.flat().filter((value) => ArrayBuffer.isView(value));
  const label = `${form} ${title} ${index} ${canonical(summarize(CASES[title]!(fixtureAt('', 3))[index])).slice(0, 120)}`;
  return Object.fromEntries([
    [label, canonical(summarize([outcome, views]))],
    ...entries.map(([path, entry]) => [`${label} leaves ${canonical(path)}`, canonical(entry)]),
  ]);
}

export const casesOf = (title: string): number[] => [...CASES[title]!(fixtureAt('', 0)).keys()];

/** What each of a title's cases gives and leaves behind. `root` must not exist, and its parent must. */
export async function runCases(
  fs: Subject,
  root: string,
  form: Form,
  title: string,
  cases = casesOf(title),
): Promise<Record<string, string>> {
  const seen: Record<string, string> = {};
  for (const index of cases) {
    Object.assign(seen, await inDirectory(fs, root, () => runCase(fs, root, form, title, index)));
  }
  return seen;
}
