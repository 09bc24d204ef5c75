import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { inspect } from 'node:util';
import { describe, expect, test } from 'vitest';
import { CASES } from './cases.ts';
import { Interpreter, NO_DESCRIPTOR } from './interpreter.ts';
import { invoke, outcomeOf, summarize } from './invoke.ts';
import { openSubject } from './subject.ts';

const user = { uid: process.getuid(), gid: process.getgid(), umask: process.umask() };

async function run(subject, root, form, name, index) {
  const { promises } = subject.fs;
  const [file, dir, link, none] = ['file', 'dir', 'link', 'none'].map((child) => `${root}/${child}`);
  await promises.writeFile(file, Buffer.from([0xef, 0xbb, 0xbf, ...Buffer.from('héllo?>~'), 0xff, 0xfe]));
  await promises.mkdir(`${dir}/sub/deep`, { recursive: true });
  await promises.writeFile(`${dir}/file`, '');
  const odd = Buffer.concat([Buffer.from(`${dir}/odd`), Buffer.from([0xff, 0xc3])]);
  if (name === 'readdir') await promises.writeFile(odd, '');
  await promises.symlink('dir', link);
  const handle = await promises.open(file, 'r+');
  const args = CASES[name]({ root, file, dir, link, none, fd: handle.fd })[index];
  const onHandle = args[0] === handle.fd;
  const skipped = form === 'promise' && !onHandle && !(name in fs.promises);
  const outcome = skipped ? {} : await invoke(subject, form, name, args, onHandle ? handle : undefined);
  await handle.close();
  if (name === 'readdir') await promises.unlink(odd);
  const tree = await new Interpreter(subject, root).finish();
  return { outcome: summarize(outcome), args: summarize(args.filter((value) => ArrayBuffer.isView(value))), tree };
}

describe.each(['promise', 'callback', 'sync'])('in the %s form', (form) => {
  test.each(Object.keys(CASES))('%s treats its arguments as node:fs does', { timeout: 60_000 }, async (name) => {
    const rows = CASES[name]({ root: '/', file: '/file', dir: '/dir', link: '/link', none: '/none', fd: 'fd' });
    for (const [index, row] of rows.entries()) {
      const root = fs.realpathSync(fs.mkdtempSync(`${tmpdir()}/cairnfs-`));
      const subject = await openSubject(root, user);
      const expected = await run({ fs }, root, form, name, index).finally(() => fs.rmSync(root, { recursive: true }));
      expect.soft(await run(subject, root, form, name, index), inspect(row)).toEqual(expected);
      await subject.close();
    }
  });
});

test('a missing callback is refused as node:fs refuses it', async () => {
  const subject = await openSubject('/root', user);
  const refusal = (from, name, args) => outcomeOf('callback', () => from[name](...args));
  for (const [name, ...args] of [
    ['stat', ''],
    ['readFile', '', 'utf8'],
    ['mkdir', '', {}],
    ['unlink', '', 5],
    ['close', NO_DESCRIPTOR, 5],
  ]) {
    expect(await refusal(subject.fs, name, args)).toEqual(await refusal(fs, name, args));
  }
  await subject.close();
});

test('where Node would destroy something on its way to failing, or remove a link for a directory, nothing changes', async () => {
  const subject = await openSubject('/root', user);
  const { promises } = subject.fs;
  await promises.mkdir('root/dir');
  await promises.writeFile('root/dir/file', 'kept');
  await promises.symlink('dir', 'root/link');
  await expect(promises.readFile('root/dir/file', { flag: 'w' })).rejects.toMatchObject({ code: 'EBADF' });
  await expect(promises.copyFile('root/dir', 'root/dir/file')).rejects.toMatchObject({ code: 'EISDIR' });
  await expect(promises.rmdir('root/link', { recursive: true })).rejects.toMatchObject({ code: 'ENOTDIR' });
  expect(await promises.readFile('root/link/file', 'utf8')).toBe('kept');
  await subject.close();
});
