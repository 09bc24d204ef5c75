import * as fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { connectVolume, MemoryStore, openVolume } from '../index.ts';

const codeOf = (promise) => promise.catch((error) => error.code);
const repeated = (length, request) => Array.from({ length }, () => request);
const closeOf = (volume) => new Promise((resolve) => volume.addEventListener('close', ({ error }) => resolve(error)));

async function open() {
  const volume = await openVolume('v', { store: new MemoryStore() });
  onTestFinished(() => volume.close());
  const fs = volume.fs.promises;
  await fs.mkdir('/in/sub', { recursive: true });
  await fs.writeFile('/secret', 'outside');
  await fs.writeFile('/in/a', 'inside');
  return { volume, fs };
}

/** Sends requests as they are, in one message, and gives the value or the code of each. */
function rawClient(port) {
  const waiting = new Map();
  let last = 0;
  port.addEventListener('message', ({ data }) => {
    for (const [id, reply] of data.replies ?? [])
      waiting.get(id)(reply.failure ? reply.failure.fields.code : reply.value);
  });
  port.start();
  return (...requests) => {
    const calls = requests.map((request) => [++last, request]);
    port.postMessage({ calls }, []);
    return Promise.all(calls.map(([id]) => new Promise((resolve) => waiting.set(id, resolve))));
  };
}

test('a guest has transactions, watchers, scopes and shares, all inside its root', async () => {
  const { volume, fs } = await open();
  const guest = await connectVolume(volume.share({ root: '/in' }));
  const heard = [];
  guest.fs.watch('/', { recursive: true }, (_, name) => heard.push(name));
  await guest.transaction(async (inner) => inner.writeFile('/../secret', await inner.readFile('/a')));
  await guest.scope('/sub').promises.mkdir('/../b');
  const second = await connectVolume(guest.share({ root: '/../sub', readOnly: true }));
  expect(await second.fs.promises.readdir('/..')).toEqual(['b']);
  expect(await codeOf(second.fs.promises.rmdir('/b'))).toBe('EROFS');
  expect([await fs.readFile('/secret', 'utf8'), await fs.readFile('/in/secret', 'utf8')]).toEqual([
    'outside',
    'inside',
  ]);
  await vi.waitFor(() => expect(new Set(heard)).toEqual(new Set(['secret', 'sub/b'])));
  const whole = [
    guest.snapshot('s'),
    guest.snapshots(),
    guest.restore('s'),
    guest.check(),
    guest.usage(),
    guest.dataKey(),
  ];
  expect(new Set(await Promise.all(whole.map(codeOf)))).toEqual(new Set(['EPERM']));
});

test('more calls at once than the owner takes all go through, in order, before close resolves', async () => {
  const { volume, fs } = await open();
  const guest = await connectVolume(volume.share({ root: '/in' }));
  const { promises } = guest.fs;
  const calls = Array.from({ length: 4200 }, (_, at) =>
    at % 100 === 0 ? promises.writeFile('/a', String(at)) : promises.readFile('/a', 'utf8'),
  );
  await guest.close();
  expect(await Promise.all(calls)).toEqual(calls.map((_, at) => (at % 100 ? String(at - (at % 100)) : undefined)));
  expect(await fs.readFile('/in/a', 'utf8')).toBe('4100');
  expect(await codeOf(promises.stat('/'))).toBe('EBADF');
});

test('revoking lets go of everything, and a call that fails for it has had no effect', async () => {
  const { volume, fs } = await open();
  const port = volume.share({ root: '/in' });
  const guest = await connectVolume(structuredClone(port, { transfer: [port] }));
  const closed = closeOf(guest);
  const { fd } = await guest.fs.promises.open('/a');
  let revoked;
  const transaction = guest.transaction(async (inner) => {
    await inner.writeFile('/uncommitted', '');
    const pending = codeOf(guest.fs.promises.mkdir('/pending'));
    await (revoked = volume.revoke(port));
    expect(await pending).toBe('EACCES');
  });
  await expect(transaction).rejects.toThrow(/EACCES.*revoked/);
  await revoked;
  expect((await closed).message).toMatch(/revoked/);
  await expect(guest.fs.promises.readFile('/a')).rejects.toThrow(/EACCES.*revoked/);
  expect(await fs.readdir('/in')).toEqual(['a', 'sub']);
  expect(await new Promise((resolve) => volume.fs.fstat(fd, resolve))).toMatchObject({ code: 'EBADF' });
  await Promise.all([volume.revoke(port), guest.close()]);
});

test('connecting fails, with the reason, where there is nothing to connect to', async () => {
  const { volume } = await open();
  const revoked = volume.share();
  await volume.revoke(revoked);
  await expect(connectVolume(revoked)).rejects.toThrow(/revoked/);
  await expect(connectVolume(revoked)).rejects.toThrow(/only once/);
  await expect(connectVolume({})).rejects.toThrow(/must be a MessagePort/);
  await expect(volume.revoke({})).rejects.toThrow(/one that share\(\) returned/);
  await expect(connectVolume(volume.share({ root: '/none' }))).rejects.toThrow(/directory does not exist/);
  const closed = closeOf(await connectVolume(volume.share()));
  await volume.close();
  expect((await closed).message).toMatch(/owner has closed the volume/);
  await expect(connectVolume(volume.share())).rejects.toThrow(/volume is closed/);
});

test('an owner that stays silent is given up', async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const connecting = connectVolume(new MessageChannel().port1).catch(String);
  await vi.advanceTimersByTimeAsync(60_000);
  expect(await connecting).toMatch(/EIO.*does not answer/);
});

test("what is not the guest's is refused, however it is asked for", async () => {
  const { volume, fs } = await open();
  const { fd } = await fs.open('/secret', 'r+');
  const [transaction] = await rawClient(volume.share())({ op: 'begin' });
  const ask = rawClient(volume.share({ root: '/in', readOnly: true }));
  const [own] = await ask({ op: 'begin' });
  const read = { op: 'readFile', file: '/secret', flags: 0 };
  const cases = [
    [{ ...read, chroot: { root: '/', readOnly: false } }, 'ENOENT'],
    [{ ...read, chroot: { root: '/..', readOnly: false } }, 'EINVAL'],
    [{ op: 'unlink', path: '/a', chroot: { root: '/', readOnly: false } }, 'EROFS'],
    [{ ...read, file: fd }, 'EBADF'],
    [{ ...read, file: '/a\0' }, 'EINVAL'],
    [{ ...read, file: '/\udcc3\udca9' }, 'EINVAL'],
    [{ ...read, file: 'a'.repeat(5000) }, 'ENAMETOOLONG'],
    [{ op: 'close', fd }, 'EBADF'],
    [{ op: 'writeFile', file: '/b', data: fd, flags: 65, mode: 0, flush: false }, 'EBADF'],
    [{ op: 'write', fd, data: new Uint8Array(new SharedArrayBuffer(1)), position: 0 }, 'EINVAL'],
    [{ op: 'within', transaction, request: read }, 'EBADF'],
    [{ op: 'end', transaction, commit: true }, 'EBADF'],
    [{ op: 'within', transaction: own, request: read }, 'ENOENT'],
    [{ op: 'within', transaction: own, request: { op: 'within', transaction, request: read } }, 'EPERM'],
    [{ op: 'within', transaction: own, request: { op: 'restore', name: 's' } }, 'EPERM'],
    [{ op: 'connect', protocol: 0 }, 'ENOTSUP'],
    ...['inSnapshot', 'survey', 'rekey', 'dataKey', 'diff', '__proto__', 'constructor'].map((op) => [{ op }, 'EPERM']),
  ];
  expect(await ask(...cases.map(([request]) => request))).toEqual(cases.map(([, code]) => code));
});

test('a request with a damaged field gets an answer, and damages nothing', async () => {
  const { volume, fs } = await open();
  const ask = rawClient(volume.share({ root: '/in' }));
  const [fd] = await ask({ op: 'open', path: '/a', flags: 2, mode: 0 });
  const data = Uint8Array.of(0, 1);
  const sound = [
    { op: 'write', fd, data, position: 0 },
    { op: 'read', fd, length: 1, position: null },
    { op: 'truncate', file: fd, length: 3 },
    { op: 'writeFile', file: '/b', data, flags: 65, mode: 0o644, flush: false },
    { op: 'mkdir', path: '/c', mode: 0o755, recursive: true },
    { op: 'symlink', target: '/secret', path: '/d' },
    { op: 'chmod', file: '/a', follow: true, mode: 0o600 },
    { op: 'chown', file: '/a', follow: true, uid: 1, gid: 1 },
    { op: 'utimes', file: '/a', follow: true, atimeMs: 1, mtimeMs: 1 },
    { op: 'setxattr', file: '/a', name: 'n', data, only: undefined },
  ];
  const odd = fc.constantFrom(-2, 0.5, NaN, Infinity, 2 ** 32, 2 ** 53, 0o40755, 1n, '', '../secret', '\ud800', data);
  const damaged = fc
    .tuple(fc.constantFrom(...sound), fc.nat(), fc.oneof(odd, fc.anything({ withTypedArray: true, withMap: true })))
    .map(([request, at, value]) => {
      const names = [...Object.keys(request), 'chroot'];
      return { ...request, [names[at % names.length]]: value };
    });
  expect((await ask(...sound)).filter((answer) => /^E[A-Z]+$/.test(answer))).toEqual([]);
  const answers = await ask(...fc.sample(damaged, { seed: 8, numRuns: 1500 }), null, 1, []);
  expect(answers.filter((answer) => answer === 'EINVAL').length).toBeGreaterThan(1000);
  expect((await volume.check()).problems).toEqual([]);
  expect([await fs.readdir('/'), await fs.readFile('/secret', 'utf8')]).toEqual([['in', 'secret'], 'outside']);
});

test.each([
  ['nothing', null],
  ["one of Comlink's", { id: '1', type: 'APPLY', path: ['constructor', 'constructor'], argumentList: [] }],
  ['a list with holes', { calls: Object.assign([], { length: 5 }) }],
  ['an endless list', { calls: Object.assign([], { length: 2 ** 32 - 1 }) }],
])('a message that is %s ends the share', async (_, message) => {
  const port = (await open()).volume.share();
  const answer = new Promise((resolve) => port.addEventListener('message', ({ data }) => resolve(data)));
  port.start();
  port.postMessage(message, []);
  expect((await answer).ended.detail).toMatch(/not of connectVolume/);
});

test('too much gets an error, and leaves the owner what it needs', async () => {
  const { volume, fs } = await open();
  await fs.truncate('/in/a', 2 ** 30);
  const ask = rawClient(volume.share({ root: '/in' }));
  const opening = { op: 'open', path: '/a', flags: 0, mode: 0 };
  const [fd, ...others] = await ask(...repeated(4096, opening));
  expect(others.at(-1)).toBeTypeOf('number');
  const large = [opening, { op: 'read', fd, length: 2 ** 30, position: 0 }, { op: 'readFile', file: '/a', flags: 0 }];
  expect(await ask(...large)).toEqual(['EMFILE', 'E2BIG', 'E2BIG']);
  expect((await ask(...repeated(17, { op: 'begin' }))).at(-1)).toBe('EMFILE');
  const write = { op: 'write', fd, data: new Uint8Array(2 ** 20), position: 0 };
  expect((await ask(...repeated(257, write))).slice(-2)).toEqual(['EBADF', 'EAGAIN']);
  await (await fs.open('/secret')).close();
});
