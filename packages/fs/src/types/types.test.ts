import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { createFs } from '../index.ts';

const repository = resolve(import.meta.dirname, '../../../..');

/** What the compiler has to say about an app that uses `fs`. */
function complaints(types, source) {
  const app = mkdtempSync(join(tmpdir(), 'cairnfs-'));
  const compilerOptions = { types, typeRoots: [join(repository, 'node_modules/@types')] };
  const config = { extends: join(repository, 'tsconfig.json'), compilerOptions, include: ['app.mts'] };
  writeFileSync(join(app, 'tsconfig.json'), JSON.stringify(config));
  writeFileSync(
    join(app, 'app.mts'),
    `import * as cairn from '@cairnfs/fs';\ndeclare const fs: cairn.FileSystem;\n${source}`,
  );
  const compiler = join(repository, 'node_modules/typescript/bin/tsc');
  const { stdout, stderr } = spawnSync(process.execPath, [compiler, '-p', app], { encoding: 'utf8' });
  rmSync(app, { recursive: true });
  return stdout + stderr;
}

const USES = `
type Same<A, B> = [A, B, 0 extends 1 & A ? 'any' : 1] extends [B, A, 1] ? true : false;
const is = <Expected,>() => <Actual,>(_value: Actual, ..._same: Same<Actual, Expected> extends true ? [] : [never]) => {};
const { promises } = fs;
is<cairn.Buffer>()(await promises.readFile('a'));
is<string>()(await promises.readFile('a', 'utf8'));
is<string>()(fs.readFileSync(3, { encoding: 'hex' }));
is<string>()((await promises.readFile('a')).toString('base64'));
is<string[]>()(await promises.readdir('a', { recursive: true }));
is<cairn.Dirent[]>()(await promises.readdir('a', { withFileTypes: true }));
is<cairn.Buffer[]>()(await promises.readdir('a', 'buffer'));
is<cairn.Stats>()(await promises.stat('a'));
is<bigint>()((await promises.stat('a', { bigint: true })).size);
is<cairn.Stats | undefined>()(fs.statSync('a', { throwIfNoEntry: false }));
is<string | undefined>()(await promises.mkdir('a', { recursive: true }));
fs.readFile('a', (_error, data) => is<cairn.Buffer>()(data));
fs.readFile('a', 'utf8', (error, data) => is<string>()(error?.code ?? data));
fs.readdir('a', { withFileTypes: true }, (_error, entries) => is<cairn.Dirent[]>()(entries));
fs.stat('a', { bigint: true }, (_error, stats) => is<bigint>()(stats.size));
fs.mkdir('a', { recursive: true }, (_error, first) => is<string | undefined>()(first));
fs.open('a', 'r', (_error, fd) => fs.read(fd, new Uint16Array(1), (_, _count, view) => is<Uint16Array<ArrayBuffer>>()(view)));
await using handle = await promises.open('a', 'w');
is<number>()((await handle.read(cairn.Buffer.alloc(4), 0, 4, 0)).buffer.readUInt32LE(0));
await promises.writeFile(handle, new Blob([]).stream());
is<string[]>()(fs.globSync('*', { exclude: (name) => name.startsWith('a') }));
for await (const entry of promises.glob('*', { withFileTypes: true })) is<cairn.Dirent>()(entry);
for await (const entry of await promises.opendir('a')) is<cairn.Dirent>()(entry);
is<bigint>()((await promises.statfs('a', { bigint: true })).bfree);
await using temporary = await promises.mkdtempDisposable('a');
using listing = fs.opendirSync(temporary.path);
await promises.cp(listing.path, 'b', { filter: async (source) => source.endsWith('a') });
declare const unknown: unknown;
if (unknown instanceof cairn.Buffer) is<string>()(unknown.toString('hex'));
`;

test('an app without @types/node gets the result type that each call has', { timeout: 60_000 }, () => {
  expect(complaints([], USES)).toBe('');
});

test('bad calls do not compile', { timeout: 60_000 }, () => {
  const bad = [
    "fs.stat('a');",
    'fs.promises.readFile(3);',
    "fs.writeFile('a', 5, () => {});",
    "fs.readFileSync('a', 'utf9');",
  ];
  expect(complaints([], bad.join('\n')).match(/app\.mts\(\d+/g)).toHaveLength(bad.length);
});

test("with @types/node, each function can stand in for Node's", { timeout: 60_000 }, () => {
  const fs = createFs({});
  const names = (owner) =>
    Object.keys(owner).filter((name) => /^(?!mknod|.*xattr)[a-z]/.test(name) && typeof owner[name] === 'function');
  const lines = [
    "import type * as node from 'node:fs';",
    ...names(fs).map((name) => `fs.${name} satisfies typeof node.${name};`),
    ...names(fs.promises).map((name) => `fs.promises.${name} satisfies typeof node.promises.${name};`),
    "is<Buffer<ArrayBuffer>>()(fs.readFileSync('a'));",
  ];
  expect(complaints(['node'], USES + lines.join('\n'))).toBe('');
});
