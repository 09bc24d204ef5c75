import * as disk from 'node:fs/promises';
import { gzipSync } from 'node:zlib';
import { beforeAll, describe, expect, test } from 'vitest';
import { importArchive } from './index.ts';
import { describeTree, exported, newVolume, workshop } from './testing/kit.js';

const { folder, run, python } = workshop();
const LONG = `${'d'.repeat(90)}/${'n'.repeat(95)}`;
const onDisk = (dir, omit) => describeTree(disk, `${folder}/${dir}`, omit);

beforeAll(() => {
  run(`mkdir -p src/empty src/bin src/${LONG.split('/')[0]} && cd src && echo hello > a.txt && : > nothing &&
    echo '#!/bin/sh' > bin/run && chmod 775 bin/run && echo secret > bin/key && chmod 600 bin/key && chmod 750 bin &&
    echo é > 'café 日本.txt' && echo long > ${LONG} && ln -s ../a.txt bin/link && ln a.txt twin &&
    { seq 1 20000; head -c 1100000 /dev/zero; head -c 70000 /dev/urandom; } > large &&
    find . -exec touch -h -d @1500000002 {} +`);
});

async function imported(bytes, options) {
  const { volume, fs } = await newVolume();
  const summary = await importArchive(volume, new Blob([bytes]), '/to', options);
  expect(await fs.readdir('/')).toEqual(['to']);
  return { volume, fs, summary, tree: (omit) => describeTree(fs, '/to', omit) };
}

describe('we read', () => {
  test.each([
    ['zip', 'zip -qry ../1.zip . && cat ../1.zip', ['links']],
    // Debian's zip cannot write a link to a pipe, so the link is added afterwards.
    [
      'zip with data descriptors',
      'zip -qr - . -x bin/link | cat > ../6.zip && zip -qyg ../6.zip bin/link && cat ../6.zip',
      ['links'],
    ],
    ['zip64', 'zip -qry -fz ../2.zip . && cat ../2.zip', ['links']],
    ['zip, stored, with a comment', 'echo a comment | zip -qry0 -z ../3.zip . && cat ../3.zip', ['links']],
    ['zip with DOS times only', 'zip -qryX ../4.zip . && cat ../4.zip', ['links']],
    ['zip behind a program', 'zip -qry ../5.zip . && cat bin/run ../5.zip', ['links']],
    ['zip with no directory entries', 'zip -qryD ../7.zip . && cat ../7.zip', ['links', 'mode', 'time'], ['empty']],
    ['GNU tar', 'tar -c --format=gnu .', []],
    ['GNU tar, POSIX format', 'tar -c --format=posix .', []],
    ['GNU tar, ustar format', 'tar -c --format=ustar *', []],
    ['GNU tar with a label, incremental', 'tar -c -V label -g ../state .', []],
    ['GNU tar, gzipped', 'tar -cz .', []],
    ['a gzip that is padded', 'tar -cz . && head -c 3000 /dev/zero', []],
    ['a gzip of several members', 'tar -c . | split -b 300000 --filter=gzip', []],
  ])('%s', async (_, command, omit, absent = []) => {
    const expected = await onDisk('src', omit);
    for (const name of absent) delete expected[name];
    expect(await (await imported(run(`cd src && ${command}`))).tree(omit)).toEqual(expected);
  });

  test("Python's tarfile", async () => {
    const bytes = python(`with tarfile.open(fileobj=sys.stdout.buffer, mode='w|gz') as t: t.add('src')`);
    expect(await (await imported(bytes, { strip: 1 })).tree()).toEqual(await onDisk('src'));
  });

  test("Python's zipfile, as it extracts it", async () => {
    python(`import pathlib
with zipfile.ZipFile('py.zip', 'w', zipfile.ZIP_DEFLATED) as z:
  z.comment = b'PK\\x05 is in this comment'
  for path in pathlib.Path('src').rglob('*'): z.write(path)
  with z.open('./wide', 'w', force_zip64=True) as f: f.write(b'wide')
zipfile.ZipFile('py.zip').extractall('py')`);
    const omit = ['mode', 'time'];
    const { tree } = await imported(run('cat py.zip'));
    expect(await tree(omit)).toEqual(await onDisk('py', omit));
    expect((await tree())['src/bin/run']).toMatchObject({ mode: '100775', time: 1_500_000_002_000 });
  });

  test('git archive', async () => {
    const git = 'git --git-dir=repo --work-tree=src -c user.name=a -c user.email=a@example.com';
    run(`git init -q --bare repo && ${git} add -A && ${git} commit -qm a && mkdir git`);
    run(`${git} archive --prefix=p/ HEAD | tar -xp --strip-components=1 -C git`);
    for (const [format, omit] of [
      ['tar.gz', []],
      ['zip', ['mode']],
    ]) {
      const { tree } = await imported(run(`${git} archive --prefix=p/ --format=${format} HEAD`), { strip: 1 });
      expect(await tree(omit)).toEqual(await onDisk('git', omit));
    }
  });

  test('npm pack', async () => {
    run(`cp -r src pkg && echo '{"name":"p","version":"1.0.0"}' > pkg/package.json && npm pack --offline ./pkg &&
      mkdir npm && tar -xpf p-1.0.0.tgz --strip-components=1 -C npm`);
    const { tree } = await imported(run('cat p-1.0.0.tgz'), { strip: 1 });
    expect(await tree(['time'])).toEqual(await onDisk('npm', ['time']));
  }, 30_000);

  test.each(['gnu', 'posix --sparse-version=0.0', 'posix --sparse-version=0.1', 'posix'])(
    'a sparse file in the format %s',
    async (format) => {
      run(`mkdir -p holes && for n in $(seq 1 30); do truncate -s $((n * 16384)) holes/f; echo $n >> holes/f; done &&
        truncate -s 600000 holes/f && echo after > holes/g`);
      const bytes = run(`tar -cS --format=${format} -C holes f g`);
      expect(bytes.length).toBeLessThan(300_000);
      expect(await (await imported(bytes)).tree(['time'])).toEqual(await onDisk('holes', ['time']));
    },
  );

  test('long names and link targets, old times, a file given twice, and a pipe', async () => {
    run(`mkdir odd && cd odd && echo x > ${'é'.repeat(120)} && ln -s ${LONG} far && touch -h -d @-86400 * &&
      touch -d @9000000000 late && mkfifo ../pipe`);
    for (const format of ['gnu', 'posix']) {
      const { tree, summary } = await imported(run(`tar -c --format=${format} pipe -C odd . ./late`));
      expect([await tree(), summary.skipped]).toEqual([await onDisk('odd'), ['pipe']]);
    }
  });

  test('names from Windows and in other encodings', async () => {
    const bytes = python(`class Raw(zipfile.ZipInfo):
  def _encodeFilenameFlags(self): return self.filename.encode('latin1'), 0
out = io.BytesIO()
with zipfile.ZipFile(out, 'w') as z:
  for name in [b'dir\\\\sub\\\\', b'dir\\\\a.txt', 'Größe'.encode('cp437'), 'ünflagged'.encode(), 'あ'.encode('shift_jis')]:
    info = Raw(name.decode('latin1')); info.create_system = 0; z.writestr(info, '')
sys.stdout.buffer.write(out.getvalue())`);
    const names = async (options) => (await imported(bytes, options)).fs.readdir('/to', { recursive: true });
    expect(await names()).toEqual(['Größe', 'dir', 'éá', 'ünflagged', 'dir/a.txt', 'dir/sub']);
    expect(await names({ encoding: 'shift_jis' })).toEqual(expect.arrayContaining(['あ', 'ünflagged']));

    const tar = run(`mkdir latin && : > "latin/$(printf 'caf\\351')" && tar -c -C latin .`);
    expect(await (await imported(tar)).tree(['time'])).toEqual(await onDisk('latin', ['time']));
    expect(await (await imported(tar, { encoding: 'latin1' })).fs.readdir('/to')).toEqual(['café']);
  });

  test('archives with nothing in them', async () => {
    const tar = run('tar -c -T /dev/null');
    for (const bytes of [tar, gzipSync(tar), Buffer.from('PK\x05\x06'.padEnd(22, '\0'))]) {
      expect(await (await imported(bytes)).tree()).toEqual({});
    }
  });
});

describe('they read', () => {
  async function source(name, format, more) {
    const { volume, fs, tree } = await imported(run('tar -c -C src .'));
    await more?.(fs);
    await disk.writeFile(`${folder}/${name}`, await exported(volume, '/to', { format }));
    return tree;
  }
  async function addOddities(fs) {
    await fs.writeFile(`/to/${'é'.repeat(120)}`, 'x');
    await fs.writeFile('/to/back\\slash', 'x');
    await fs.symlink(LONG, '/to/far');
    await fs.writeFile('/to/old', 'x');
    await fs.utimes('/to/old', new Date(-86_400_000), new Date(-86_400_000));
  }

  test.each(['tar', 'tar.gz'])('our %s', async (format) => {
    const tree = await source(`ours.${format}`, format, async (fs) => {
      await addOddities(fs);
      await fs.writeFile(Buffer.from('/to/caf\xe9', 'latin1'), 'x');
    });
    run(`mkdir gnu.${format} && tar -xpf ours.${format} -C gnu.${format}`);
    expect(await onDisk(`gnu.${format}`)).toEqual(await tree());
    python(`t = tarfile.open('ours.${format}'); t.extraction_filter = lambda m, p: m; t.extractall('py.${format}')`);
    expect(await onDisk(`py.${format}`, ['link time'])).toEqual(await tree(['link time']));
    expect(await (await imported(run(`cat ours.${format}`))).tree()).toEqual(await tree());
  });

  test('our zip, with unzip', async () => {
    const tree = await source('ours.zip', 'zip');
    run('unzip -q ours.zip -d unzipped');
    expect(await onDisk('unzipped', ['links', 'link time'])).toEqual(await tree(['links', 'link time']));
  });

  test("our zip, with Python's zipfile and with ourselves", async () => {
    const tree = await source('odd.zip', 'zip', addOddities);
    const listing = python(`import hashlib, json
z = zipfile.ZipFile('odd.zip')
def facts(i):
  mode = i.external_attr >> 16
  if i.is_dir(): return {'mode': '%o' % mode}
  if mode >> 12 == 10: return {'mode': '%o' % mode, 'target': z.read(i).decode('latin1')}
  return {'mode': '%o' % mode, 'content': hashlib.sha1(z.read(i)).hexdigest()}
print(json.dumps({i.filename.rstrip('/').encode().decode('latin1'): facts(i) for i in z.infolist()}))`);
    expect(JSON.parse(listing)).toEqual(await tree(['links', 'time']));
    expect(await (await imported(run('cat odd.zip'))).tree(['links'])).toEqual(await tree(['links']));
  });
});

test('a password or another compression is named', async () => {
  const { volume, fs } = await newVolume();
  const refusals = [
    ['zip -q -P secret - src/a.txt', 'ENOKEY', /password-protected/],
    ['zip -q -Z bzip2 - src/large', 'ENOTSUP', /bzip2/],
    ['zip -q -s 64k parts.zip src/large && cat parts.zip', 'ENOTSUP', /split/],
    ['gzip -c src/large', 'EMEDIUMTYPE', /gzip, but holds no tar/],
    ["printf '\\3757zXZ\\0 and so on'", 'EMEDIUMTYPE', /this is xz/],
    ["echo '<!DOCTYPE html>Not found'", 'EMEDIUMTYPE', /an HTML page/],
  ];
  for (const [command, code, message] of refusals) {
    const error = await importArchive(volume, run(command), '/to').catch((reason) => reason);
    expect(error).toMatchObject({ code, message: expect.stringMatching(message) });
  }
  expect(await fs.readdir('/')).toEqual([]);
});
