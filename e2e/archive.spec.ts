import { execSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { requireArchivers } from '../scripts/archivers.js';
import { expect, openApp, test } from './harness/index.ts';

const shellIn = (cwd) => (command) => execSync(command, { cwd, maxBuffer: 2 ** 28 });
const LISTING = "find . -mindepth 1 ! -type l -printf '%p %y %m %Ts\\n' | sort";

test.beforeAll(() => requireArchivers());

/** A tab with the add-on as `archive`, and `volume`, `fs` and `list` for one volume. */
async function openTab(browser, server) {
  const tab = await openApp(browser, server);
  await tab.evaluate(async () => {
    const [archive, volume] = await Promise.all([import('/dist/archive.js'), cairnfs.openVolume('v')]);
    const fs = volume.fs.promises;
    const list = async (dir) => (await fs.readdir(dir, { recursive: true })).sort();
    Object.assign(globalThis, { archive, volume, fs, list, load: async (url) => (await fetch(url)).blob() });
  });
  return tab;
}

test("each format goes from its own tool into IndexedDB, and back to another's", async ({
  context,
  server,
  scratch,
}) => {
  const run = shellIn(scratch);
  run(`mkdir -p src/empty src/bin && cd src && echo é > café.txt && echo run > bin/run && chmod 775 bin/run &&
    ln -s bin/run link && { head -c 200000 /dev/urandom; head -c 5000000 /dev/zero; echo end; } > large &&
    find . -exec touch -h -d @1500000000 {} +`);
  const tab = await openTab(context, server);
  for (const [format, pack, unpack] of [
    ['zip', 'zip -qry ../theirs.zip . && cat ../theirs.zip', 'unzip -q'],
    ['tar.gz', 'tar -cz .', 'tar -xpf'],
  ]) {
    server.route(`/${format}`, run(`cd src && ${pack}`));
    const base64 = await tab.evaluate(async (format) => {
      await archive.importArchive(volume, await load(`/${format}`), `/${format}`);
      const bytes = await new Response(archive.exportArchive(volume, `/${format}`, { format })).arrayBuffer();
      return cairnfs.Buffer.from(bytes).toString('base64');
    }, format);
    writeFileSync(join(scratch, `ours.${format}`), Buffer.from(base64, 'base64'));
    run(`mkdir ${format} && cd ${format} && LC_ALL=C.UTF-8 ${unpack} ../ours.${format}`);
    run(`diff -r --no-dereference src ${format}`);
    expect(String(run(`cd ${format} && ${LISTING}`))).toBe(String(run(`cd src && ${LISTING}`)));
  }
  expect(await tab.evaluate(async () => (await volume.check()).problems)).toEqual([]);
});

test('a tab that dies in an import leaves the target as it was, and the next clears up', async ({
  context,
  server,
  scratch,
}) => {
  const run = shellIn(scratch);
  run('echo new > a && head -c 3000000 /dev/zero > large');
  server.route('/a.tar', run('tar -c a large large --hard-dereference'));
  const [dying, other] = [await openTab(context, server), await openTab(context, server)];
  await other.evaluate(() => fs.mkdir('/p').then(() => fs.writeFile('/p/a', 'old')));
  await dying.evaluate(async () => {
    const blob = await load('/a.tar');
    const slice = blob.slice.bind(blob);
    await new Promise((stalled) => {
      // The reading stops for good in the second copy of the large file.
      blob.slice = (from, to) =>
        from > 4e6 && from < 5e6 ? { arrayBuffer: () => new Promise(() => stalled()) } : slice(from, to);
      void archive.importArchive(volume, blob, '/p');
    });
  });
  const state = () =>
    other.evaluate(async () => [await list('/p'), await fs.readFile('/p/a', 'utf8'), (await fs.readdir('/')).length]);
  expect(await other.evaluate(() => archive.clearAbandonedImports(volume))).toBe(0);
  expect(await other.evaluate(() => list('/'))).toContainEqual(expect.stringMatching(/^\.cairnfs-import-.*\/a$/));

  await dying.close();
  expect(await state()).toEqual([['a'], 'old', 2]);
  await expect
    .poll(() =>
      other.evaluate(async () => (await navigator.locks.query()).held.some(({ name }) => name.includes('-import-'))),
    )
    .toBe(false);
  await other.evaluate(async () => archive.importArchive(volume, await load('/a.tar'), '/p'));
  expect(await state()).toEqual([['a', 'large'], 'new\n', 1]);
  expect(await other.evaluate(async () => (await volume.check()).problems)).toEqual([]);
});

/** Writes `folder` and `loose`. Gives the paths in the folder, but for its empty folder. */
function writeFiles(scratch) {
  const names = Array.from({ length: 120 }, (_, n) => `folder/many/${n}`);
  for (const path of ['folder/many', 'folder/empty']) mkdirSync(join(scratch, path), { recursive: true });
  for (const name of [...names, 'loose']) writeFileSync(join(scratch, name), name);
  shellIn(scratch)('touch -d @1500000000 loose && seq 1 300000 > folder/large');
  return ['folder', 'folder/large', 'folder/many', ...names].sort();
}

// Only the DevTools protocol can drop files from the disk, or choose a folder for an input.
test('a drop and a folder input bring their files', { tag: '@chromium' }, async ({ context, server, scratch }) => {
  const inFolder = writeFiles(scratch);
  const tab = await openTab(context, server);
  await tab.evaluate(() => {
    document.body.innerHTML = '<input type="file" webkitdirectory><div style="height: 400px"></div>';
    document.ondragover = (event) => event.preventDefault();
    globalThis.dropped = new Promise((resolve) => {
      document.ondrop = (event) => {
        event.preventDefault();
        resolve(archive.importFiles(volume, event.dataTransfer, '/dropped'));
      };
    });
  });

  const devtools = await context.newCDPSession(tab);
  const data = { items: [], files: ['folder', 'loose'].map((name) => join(scratch, name)), dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await devtools.send('Input.dispatchDragEvent', { type, x: 50, y: 200, data });
  expect(await tab.evaluate(() => dropped.then(() => list('/dropped')))).toEqual(
    [...inFolder, 'folder/empty', 'loose'].sort(),
  );
  expect(await tab.evaluate(async () => (await fs.stat('/dropped/loose')).mtimeMs)).toBe(1.5e12);
  const large = await tab.evaluate(() => fs.readFile('/dropped/folder/large', 'utf8'));
  expect(large === readFileSync(join(scratch, 'folder/large'), 'utf8')).toBe(true);

  await tab.setInputFiles('input', join(scratch, 'folder'));
  const picked = await tab.evaluate(async () => {
    await archive.importFiles(volume, document.querySelector('input').files, '/picked');
    return [await list('/picked'), await fs.readFile('/picked/folder/many/7', 'utf8')];
  });
  expect(picked).toEqual([inFolder, 'folder/many/7']);
});

test('a file input and a directory handle bring their files', async ({ context, server, scratch }) => {
  writeFiles(scratch);
  const tab = await openTab(context, server);
  await tab.evaluate(() => (document.body.innerHTML = '<input type="file" multiple>'));
  await tab.setInputFiles('input', [join(scratch, 'loose'), join(scratch, 'folder/many/7')]);
  const picked = await tab.evaluate(async () => {
    await archive.importFiles(volume, document.querySelector('input').files, '/picked');
    return [await list('/picked'), await fs.readFile('/picked/7', 'utf8')];
  });
  expect(picked).toEqual([['7', 'loose'], 'folder/many/7']);

  const handled = await tab.evaluate(async () => {
    const top = await (await navigator.storage.getDirectory()).getDirectoryHandle('top', { create: true });
    const inner = await top.getDirectoryHandle('inner', { create: true });
    await top.getDirectoryHandle('empty', { create: true });
    await new Blob(['text'])
      .stream()
      .pipeTo(await (await inner.getFileHandle('file', { create: true })).createWritable());
    await archive.importFiles(volume, top, '/handled');
    return [await list('/handled'), await fs.readFile('/handled/inner/file', 'utf8')];
  });
  expect(handled).toEqual([['empty', 'inner', 'inner/file'], 'text']);
});

test('an archive goes into a mount that keeps no modes, or leaves it as it was', async ({
  context,
  server,
  scratch,
}) => {
  const run = shellIn(scratch);
  run('mkdir d && echo new > a && echo b > d/b && chmod 775 a && ln -s a link');
  server.route('/good.zip', run('zip -qr - a d'));
  server.route('/link.zip', run('zip -qry link.zip a d link && cat link.zip'));
  const tab = await openTab(context, server);
  const seen = await tab.evaluate(async () => {
    await volume.mount('/m', (await import('/dist/backends.js')).opfs());
    await fs.writeFile('/m/a', 'old');
    const state = async () => [await list('/m'), await fs.readFile('/m/a', 'utf8')];
    const { code, path } = await archive.importArchive(volume, await load('/link.zip'), '/m').catch((error) => error);
    const refused = [code, path, await state()];
    await archive.importArchive(volume, await load('/good.zip'), '/m');
    return [refused, await state()];
  });
  expect(seen).toEqual([
    ['ENOTSUP', 'link', [['a'], 'old']],
    [['a', 'd', 'd/b'], 'new\n'],
  ]);
});
