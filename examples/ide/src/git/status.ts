import { path } from 'cairnfs';
import type { Colour, Context } from '../terminal/command.ts';
import { readOptions } from '../terminal/options.ts';
import { type FileState, isStaged, isUnstaged, isUntracked, match, readFiles, type Version } from './files.ts';
import { headOf, type Repository, workingDirectory } from './repository.ts';

const LABELS = { A: 'new file:', D: 'deleted:', M: 'modified:', R: 'renamed:' };

export interface Change {
  kind: keyof typeof LABELS;
  /** The file's path, after its earlier one if it was renamed. */
  paths: string[];
}

function changeOf(name: string, from?: Version, to?: Version): Change {
  return { kind: !from ? 'A' : !to ? 'D' : 'M', paths: [name] };
}

/** A file that left one path and came to another with the same content was renamed. */
export function stagedChanges(files: FileState[]): Change[] {
  const staged = files.filter(isStaged);
  const gone = new Map<string | undefined, FileState>();
  for (const file of staged) if (!file.index) gone.set(file.head?.oid, file);
  const origins = new Map<FileState, FileState>();
  for (const file of staged) {
    const origin = file.head ? undefined : gone.get(file.index?.oid);
    if (origin && gone.delete(file.index?.oid)) origins.set(file, origin);
  }
  const moved = new Set(origins.values());
  return staged
    .filter((file) => !moved.has(file))
    .map((file) => {
      const origin = origins.get(file);
      return origin ? { kind: 'R', paths: [origin.path, file.path] } : changeOf(file.path, file.head, file.index);
    });
}

/** A directory with no tracked file stands for all that is in it. */
function untrackedPaths(files: FileState[], all: FileState[]): string[] {
  const above = (name: string): string[] => Array.from(name.matchAll(/\//g), ({ index }) => name.slice(0, index + 1));
  const tracked = new Set(all.flatMap((file) => (file.index ? above(file.path) : [])));
  const shown = (file: FileState): string => above(file.path).find((each) => !tracked.has(each)) ?? file.path;
  return [...new Set(files.filter(isUntracked).map(shown))];
}

export async function status(args: string[], repository: Repository, context: Context): Promise<void> {
  const { given, operands } = readOptions(args, { short: '-s --short', porcelain: '--porcelain' });
  const { print } = context;
  const all = await readFiles(repository);
  const named = new Set((await match(all, operands, repository, context)).flatMap(({ found }) => found));
  const files = operands.length > 0 ? all.filter((file) => named.has(file)) : all;
  const staged = stagedChanges(files);
  const unstaged = files.filter(isUnstaged).map((file) => changeOf(file.path, file.index, file.work));
  const untracked = untrackedPaths(files, all);

  const from = given.porcelain ? repository.dir : await workingDirectory(context);
  const spellOne = (name: string): string =>
    (path.relative(from, path.join(repository.dir, name)) || '.') + (name.endsWith('/') ? '/' : '');
  const spell = (...paths: string[]): string => context.show(paths.map(spellOne).join(' -> '));

  if (given.short || given.porcelain) {
    const byPath = (changes: Change[]) => new Map(changes.map((change) => [change.paths.at(-1), change]));
    const [inIndex, inWork] = [byPath(staged), byPath(unstaged)];
    for (const { path } of files.filter((file) => inIndex.has(file.path) || inWork.has(file.path))) {
      print(inIndex.get(path)?.kind ?? ' ', 'green');
      print(inWork.get(path)?.kind ?? ' ', 'red');
      print(` ${spell(...(inIndex.get(path)?.paths ?? [path]))}\n`);
    }
    return print(untracked.map((name) => `?? ${spell(name)}\n`).join(''), 'red');
  }

  const { branch, oid } = await headOf(repository);
  print(branch ? `On branch ${branch}\n` : `HEAD detached at ${oid?.slice(0, 7)}\n`);
  if (!oid) print('No commits yet\n');
  const section = (title: string, lines: string[], colour: Colour): void => {
    if (lines.length === 0) return;
    print(`${title}:\n`);
    print(lines.map((line) => `    ${line}\n`).join(''), colour);
  };
  const labelled = ({ kind, paths }: Change): string => LABELS[kind].padEnd(12) + spell(...paths);
  section('Changes to be committed', staged.map(labelled), 'green');
  section('Changes not staged for commit', unstaged.map(labelled), 'red');
  section(
    'Untracked files',
    untracked.map((name) => spell(name)),
    'red',
  );
  if (staged.length > 0) return;
  const isClean = unstaged.length + untracked.length === 0;
  print(isClean ? 'nothing to commit, working tree clean\n' : 'nothing added to commit (use "git add")\n');
}
