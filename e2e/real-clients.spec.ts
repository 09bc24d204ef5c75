// Libraries written for Node's fs, unpatched, judged by the real git and by the same compiler on a real disk.
import { spawnSync } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import ts from 'typescript5';
import { inWorker, prepare, WAYS } from './fixtures/user-worker.ts';
import { bundle, expect, test } from './harness/index.ts';
import { Project, userEnv } from './harness/project.ts';

/** isomorphic-git expects the global `Buffer`, as it does with any fs. */
const GIT_PAGE = `
  import { Buffer } from 'cairnfs';
  import fs from 'node:fs';
  import git from 'isomorphic-git';
  import http from 'isomorphic-git/http/web';
  Object.assign(globalThis, { Buffer, fs, git, http });`;

async function loadGit(page, server): Promise<void> {
  server.route('/harness.js', await bundle(GIT_PAGE, { format: 'esm', alias: { 'node:fs': 'cairnfs/fs' } }));
  await page.goto(server.url('/'));
}

/** Copies the files under `/repo` to the disk, and gives a way to run git on them. */
async function copyOut(page, folder: string) {
  const files = await page.evaluate(async () => {
    const found = [];
    for (const name of await fs.promises.readdir('/repo', { recursive: true })) {
      const path = `/repo/${name}`;
      if ((await fs.promises.stat(path)).isFile()) found.push([name, await fs.promises.readFile(path, 'base64')]);
    }
    return found;
  });
  const copy = new Project(folder);
  await copy.write(Object.fromEntries(files.map(([name, data]) => [name, Buffer.from(data, 'base64')])));
  return (...args: string[]) => copy.run('git', ...args);
}

/** Runs `git http-backend` as a CGI program for one path. */
const gitBackend = (folder: string) => async (request, response) => {
  const [PATH_INFO, QUERY_STRING = ''] = request.url.split('?');
  const cgi = {
    PATH_INFO,
    QUERY_STRING,
    REQUEST_METHOD: request.method,
    CONTENT_TYPE: request.headers['content-type'],
  };
  const env = { ...userEnv, ...cgi, GIT_PROJECT_ROOT: folder, GIT_HTTP_EXPORT_ALL: '1' };
  const { stdout } = spawnSync('git', ['http-backend'], { env, input: await buffer(request) });
  const end = stdout.indexOf('\r\n\r\n');
  const headers = stdout.toString('latin1', 0, end).split('\r\n');
  response.writeHead(200, Object.fromEntries(headers.map((line) => line.split(': ')))).end(stdout.subarray(end + 4));
};

test('isomorphic-git commits, branches and checks out, and git accepts the result', async ({
  page,
  server,
  scratch,
}) => {
  await loadGit(page, server);
  const onMain = await page.evaluate(async () => {
    const repo = { fs, dir: '/repo' };
    async function commit(message, files) {
      for (const [name, text] of Object.entries(files)) await fs.promises.writeFile(`/repo/${name}`, text);
      await git.add({ ...repo, filepath: Object.keys(files) });
      await git.commit({ ...repo, message, author: { name: 'test', email: 'test@example.invalid' } });
    }
    await git.init({ ...repo, defaultBranch: 'main' });
    await fs.promises.mkdir('/repo/src');
    await commit('First', { 'a.txt': 'one', 'src/é.txt': 'accent' });
    await git.branch({ ...repo, ref: 'topic', checkout: true });
    await commit('Second', { 'a.txt': 'one and two', 'b.txt': 'new' });
    await git.checkout({ ...repo, ref: 'main' });
    return [await fs.promises.readFile('/repo/a.txt', 'utf8'), await fs.promises.readdir('/repo')];
  });
  expect(onMain).toEqual(['one', ['.git', 'a.txt', 'src']]);
  const git = await copyOut(page, scratch);
  expect(await git('fsck', '--strict', '--full')).toBe('');
  expect(await git('status', '--porcelain')).toBe('');
  expect(await git('log', '--format=%s', 'topic')).toBe('Second\nFirst\n');
});

test('isomorphic-git clones from git http-backend, and git accepts the result', async ({ page, server, scratch }) => {
  const origin = new Project(join(scratch, 'origin'));
  const author = ['user.name=test', 'user.email=test@example.invalid', 'commit.gpgsign=false'].flatMap((s) => [
    '-c',
    s,
  ]);
  for (const round of [1, 2]) {
    const files = Array.from({ length: 60 }, (_, n) => [`d${n % 7}/f${n}`, `${n}\n`.repeat(n * 100 + round)]);
    await origin.write(Object.fromEntries(files));
    await origin.run('git', 'init');
    await origin.run('git', 'add', '.');
    await origin.run('git', ...author, 'commit', '--message', `Round ${round}`);
  }
  for (const path of ['info/refs', 'git-upload-pack']) server.route(`/origin/.git/${path}`, gitBackend(scratch));
  await loadGit(page, server);
  await page.evaluate((url) => git.clone({ fs, http, dir: '/repo', url }), server.url('/origin/.git'));
  const real = await copyOut(page, join(scratch, 'clone'));
  expect(await real('fsck', '--strict', '--full')).toBe('');
  expect(await real('status', '--porcelain')).toBe('');
  expect(await real('rev-list', 'HEAD')).toBe(await origin.run('git', 'rev-list', 'HEAD'));
});

/** Builds the project in `root` with a compiler and an `fs`. The same text runs in Node and in the worker. */
function compile(compiler, fs, root: string) {
  const kindOf = (path) => fs.statSync(path, { throwIfNoEntry: false });
  const host = {
    fileExists: (path) => kindOf(path)?.isFile() ?? false,
    directoryExists: (path) => kindOf(path)?.isDirectory() ?? false,
    readFile: (path) => (host.fileExists(path) ? fs.readFileSync(path, 'utf8') : undefined),
    readDirectory: (path) => fs.readdirSync(`${path}/src`).map((name) => `${path}/src/${name}`),
    realpath: (path) => fs.realpathSync(path),
    writeFile: (path, text) => fs.writeFileSync(path, text),
    getSourceFile: (path, version) => compiler.createSourceFile(path, host.readFile(path), version),
    getDefaultLibFileName: () => `${root}/lib/lib.es5.d.ts`,
    getCurrentDirectory: () => root,
    getCanonicalFileName: (path) => path,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => '\n',
  };
  const { config } = compiler.readConfigFile(`${root}/tsconfig.json`, host.readFile);
  const { fileNames, options } = compiler.parseJsonConfigFileContent(config, host, root);
  const program = compiler.createProgram(fileNames, options, host);
  fs.mkdirSync(`${root}/out`);
  program.emit();
  return {
    errors: compiler.formatDiagnostics(compiler.getPreEmitDiagnostics(program), host),
    output: fs.readdirSync(`${root}/out`).map((name) => [name, fs.readFileSync(`${root}/out/${name}`, 'utf8')]),
  };
}

for (const way of WAYS) {
  test(`the TypeScript 5 compiler builds a project, blocking through ${way}`, async ({ page, server, scratch }) => {
    const compiler = createRequire(import.meta.url).resolve('typescript5');
    const compilerOptions = { strict: true, module: 'esnext', moduleResolution: 'bundler', outDir: 'out', types: [] };
    const files = {
      'tsconfig.json': JSON.stringify({ compilerOptions }),
      'src/main.ts': `import { area } from './shapes'; export const text: string = area(2);`,
      'src/shapes.ts': `import { pi } from 'numbers'; export const area = (r: number) => pi * Math.pow(r, 2);`,
      'node_modules/numbers/package.json': '{ "types": "all.d.ts" }',
      'node_modules/numbers/all.d.ts': 'export const pi: number;',
    };
    for (const name of ['lib.es5.d.ts', 'lib.decorators.d.ts', 'lib.decorators.legacy.d.ts']) {
      files[`lib/${name}`] = await readFile(join(dirname(compiler), name), 'utf8');
    }
    await new Project(scratch).write(files);
    const expected = compile(ts, process.getBuiltinModule('fs'), scratch);
    expect(expected.errors).toMatch(/^src\/main.ts.*TS2322.*\n$/);

    await prepare(page, server, way);
    await page.evaluate(async (entries) => {
      const { promises } = (await cairnfs.openVolume('project')).fs;
      for (const [name, text] of entries) {
        await promises.mkdir(cairnfs.path.dirname(`/p/${name}`), { recursive: true });
        await promises.writeFile(`/p/${name}`, text);
      }
    }, Object.entries(files));
    const imports = `import ts from 'typescript5'; import fs from 'fs'; const build = () => (${String(compile)})(ts, fs, '/p');`;
    const main = async () => {
      cairnfs.configureDefaultVolume('project', { sync: 'blocking' });
      await cairnfs.defaultVolume();
      return build();
    };
    expect(await inWorker(page, server, main, imports)).toEqual(expected);
  });
}
