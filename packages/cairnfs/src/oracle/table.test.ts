import fs from 'node:fs';
import { promisify } from 'node:util';
import { openEngine, openMirror } from '@cairnfs/engine';
import { describe, expect, test } from 'vitest';
import { NO_DESCRIPTOR } from './interpreter.ts';
import { invoke, outcomeOf } from './invoke.ts';
import { withBoth } from './local.js';
import { runCases, titlesFor } from './table.ts';

const FORMS = ['promise', 'callback', 'sync'];

describe.each(FORMS)('in the %s form', (form) => {
  test.each(titlesFor(form))('%s does as node:fs does', { timeout: 60_000 }, (title) =>
    withBoth(
      async (ours, root) =>
        expect(await runCases(ours, root, form, title)).toEqual(await runCases(fs, root, form, title)),
      form === 'sync' ? openMirror : openEngine,
    ),
  );
});

/** Expects the same of both sides, each with an empty directory. */
const agree = (use) =>
  withBoth(async (ours, root) => {
    for (const side of [fs, ours]) side.mkdirSync(root);
    expect(await use(ours, root)).toEqual(await use(fs, root));
  });

const kinds = (owner) =>
  Object.fromEntries(Object.getOwnPropertyNames(owner).map((name) => [name, typeof owner[name]]));

test('fs, fs.promises and fs.constants have every name that Node has', () =>
  withBoth(async (ours) => {
    expect(kinds(ours)).toMatchObject(kinds(fs));
    expect(kinds(ours.promises)).toMatchObject(kinds(fs.promises));
    expect({ ...ours.constants }).toEqual({ ...fs.constants });
  }));

test('a missing callback is refused as node:fs refuses it', () =>
  agree((side) =>
    Promise.all(
      [
        ['stat', ''],
        ['readFile', '', 'utf8'],
        ['mkdir', '', {}],
        ['unlink', '', 5],
        ['close', NO_DESCRIPTOR, 5],
        ['exists', ''],
      ].map(([name, ...args]) => outcomeOf('callback', () => side[name](...args))),
    ),
  ));

test('a Dir is read, closed and disposed of as in Node', () =>
  agree(async (side, root) => {
    side.writeFileSync(`${root}/a`, '');
    const dir = side.opendirSync(root);
    const outcomes = [];
    for (const use of [
      async () => (await promisify(dir.read).call(dir)).name,
      () => Promise.all([dir.read(), outcomeOf('sync', () => dir.readSync())]),
      () => dir.read(1),
      () => dir.readSync(),
      () => dir[Symbol.asyncDispose](),
      () => dir[Symbol.dispose](),
      () => dir.read(),
      () => dir.read(() => {}),
      () => dir.close(),
      () => dir.closeSync(),
    ]) {
      outcomes.push(await outcomeOf('promise', use));
    }
    return outcomes;
  }));

test('openAsBlob gives the content and type that Node gives, at any size', () =>
  agree(async (side, root) => {
    side.writeFileSync(`${root}/a`, 'start');
    const small = await side.openAsBlob(`${root}/a`, { type: 'Text/Plain' });
    const seen = [small.type, await small.text()];
    side.truncateSync(`${root}/a`, 2 ** 24);
    side.appendFileSync(`${root}/a`, 'end');
    const large = await side.openAsBlob(`${root}/a`);
    const refusals = [[`${root}/none`], [1], [`${root}/a`, { type: 1 }]].map((args) =>
      outcomeOf('sync', () => side.openAsBlob(...args)),
    );
    return [seen, large.size, await large.slice(-5).text(), await Promise.all(refusals)];
  }));

test('exactly the viewed bytes of any view are stored', () =>
  agree((side, root) => {
    const { buffer } = Uint8Array.from({ length: 16 }, (_, at) => at);
    return [new Uint16Array(buffer, 2, 3), new DataView(buffer, 5, 4), Buffer.from(buffer).subarray(9, 11)].map(
      (view) => {
        side.writeFileSync(`${root}/a`, view);
        return side.readFileSync(`${root}/a`, 'hex');
      },
    );
  }));

test('a descriptor opened for append writes at the end, whatever position it is given', () =>
  agree(async (side, root) => {
    side.writeFileSync(`${root}/a`, 'first');
    await using handle = await side.promises.open(`${root}/a`, 'a');
    await handle.write('second', 0);
    side.writevSync(handle.fd, [Buffer.from('third')], 1);
    return side.readFileSync(`${root}/a`, 'utf8');
  }));

test('the three forms give the same error for the same bad call', () =>
  withBoth(async (ours, root) => {
    for (const [name, ...args] of [
      ['readFile', root],
      ['mkdir', `${root}/a`],
      ['rename', root, `${root}2`],
      ['stat', 1],
      ['chmod', root, 'x'],
    ]) {
      const { error } = await invoke(fs, 'promise', name, args);
      expect(error.code).toBeDefined();
      for (const form of FORMS) expect((await invoke(ours, form, name, args)).error).toEqual(error);
    }
  }));

test('where Node would destroy something on its way to failing, or remove a link for a directory, nothing changes', () =>
  withBoth(async ({ promises }, root) => {
    await promises.mkdir(`${root}/dir`, { recursive: true });
    await promises.writeFile(`${root}/dir/file`, 'kept');
    await promises.symlink('dir', `${root}/link`);
    await expect(promises.readFile(`${root}/dir/file`, { flag: 'w' })).rejects.toMatchObject({ code: 'EBADF' });
    await expect(promises.copyFile(`${root}/dir`, `${root}/dir/file`)).rejects.toMatchObject({ code: 'EISDIR' });
    await expect(promises.rmdir(`${root}/link`, { recursive: true })).rejects.toMatchObject({ code: 'ENOTDIR' });
    expect(await promises.readFile(`${root}/link/file`, 'utf8')).toBe('kept');
  }));

test('a cp that fails half-way, or that would never end, changes nothing', () =>
  withBoth(async (ours, root) => {
    for (const name of ['from/z', 'to']) ours.mkdirSync(`${root}/${name}`, { recursive: true });
    for (const name of ['from/a', 'to/a', 'to/z']) ours.writeFileSync(`${root}/${name}`, name);
    ours.symlinkSync('from/z', `${root}/link`);
    const copy = (dest) => ours.promises.cp(`${root}/from`, `${root}/${dest}`, { recursive: true });
    await expect(copy('to')).rejects.toMatchObject({ code: 'ERR_FS_CP_DIR_TO_NON_DIR' });
    await expect(copy('link/inner')).rejects.toMatchObject({ code: 'ERR_FS_CP_EINVAL' });
    expect([ours.readFileSync(`${root}/to/a`, 'utf8'), ours.readdirSync(`${root}/link`)]).toEqual(['to/a', []]);
  }, openMirror));
