import { createHash } from 'node:crypto';
import { once } from 'node:events';
import real from 'node:fs';
import { tmpdir } from 'node:os';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import { expect, test } from 'vitest';
import { onBothSides } from './both-sides.ts';

const BIG = Buffer.from(Array.from({ length: 3_000_001 }, (_, at) => (at * 7 + (at >> 11)) & 255));
const TEXT = 'héllo wörld €';
const digest = (bytes) => createHash('sha1').update(bytes).digest('hex');

function same(name, scenario) {
  test(name, async () => {
    const [ours, nodes] = await onBothSides(real, tmpdir(), async (fs, root) => {
      await fs.promises.writeFile(`${root}/f`, TEXT);
      return scenario(fs, `${root}/f`, root);
    });
    expect(nodes).toBeDefined();
    expect(ours).toEqual(nodes);
  });
}

/** The events of a stream, up to `last`. */
function trace(stream, last = 'close') {
  const log = [];
  for (const event of ['open', 'ready', 'end', 'finish', 'close']) stream.on(event, () => log.push(event));
  stream.on('error', (error) => log.push([error.code, error.message]));
  if (stream.read) stream.on('data', (chunk) => log.push(chunk));
  return new Promise((resolve) =>
    stream.on(last, () => resolve([log, stream.bytesRead, stream.bytesWritten, stream.pending])),
  );
}

for (const options of [
  undefined,
  'hex',
  { highWaterMark: 2 },
  { highWaterMark: 1, encoding: 'utf8' },
  { highWaterMark: 4, encoding: 'base64' },
  { highWaterMark: 4, encoding: 'base64url' },
  { highWaterMark: 3, encoding: 'utf16le' },
  { highWaterMark: 0 },
  { start: 2, end: 9, highWaterMark: 3 },
  { end: 0 },
  { start: 99 },
  { end: 6, highWaterMark: 2 },
  { flags: 'a' },
  { start: -1 },
  { start: 3, end: 1 },
  { end: '1' },
  { fd: 'x' },
  { fd: -1 },
  { fd: 9999 },
  { fs: {} },
  5,
  'utf9',
  { signal: AbortSignal.abort() },
]) {
  same(`a read stream with ${JSON.stringify(options)} does as Node's`, (fs, file) =>
    trace(fs.createReadStream(file, options)),
  );
}

for (const options of [
  undefined,
  'latin1',
  'base64url',
  { flags: 'a' },
  { flags: 'r+', start: 3 },
  { flags: 'wx' },
  { flags: 'r' },
  { flush: true },
  { flush: 1 },
  { start: 1.5 },
]) {
  same(`a write stream with ${JSON.stringify(options)} does as Node's`, async (fs, file) => {
    const stream = fs.createWriteStream(file, options);
    stream.write('abcd');
    stream.write('6869', 'hex');
    stream.write(new Uint16Array([1, 2]));
    return [await trace(stream.end('wxyz')), await fs.promises.readFile(file)];
  });
}

same('a missing file is an error event', (fs, file) => trace(fs.createReadStream(`${file}x`)));
same('a directory opens, and fails to be read', (fs, _, root) => trace(fs.createReadStream(root)));
same('a stream destroyed at once still closes', (fs, file) => trace(fs.createReadStream(file).destroy()));
same('a write after the end is an error', (fs, file) => {
  const stream = fs.createWriteStream(file).end();
  stream.write('late');
  return trace(stream);
});

same('without autoClose the descriptor stays open, just past what was read', async (fs, file) => {
  const handle = await fs.promises.open(file);
  const events = await trace(
    fs.createReadStream('', { fd: handle.fd, end: 4, highWaterMark: 1, autoClose: false }),
    'end',
  );
  return [events, await handle.readFile(), await handle.close()];
});

same("a large file comes in Node's chunks, each with memory of its own", async (fs, file) => {
  await fs.promises.writeFile(file, BIG);
  const [log] = await trace(fs.createReadStream(file, { start: 5 }));
  return log.map((chunk) => (typeof chunk === 'string' ? chunk : [digest(chunk), chunk.buffer.byteLength]));
});

same("streams join Node's in a pipeline", async (fs, file) => {
  await pipeline(Readable.from([BIG]), fs.createWriteStream(file));
  await pipeline(fs.createReadStream(file), createGzip(), createGunzip(), fs.createWriteStream(`${file}2`));
  return digest(Buffer.concat(await fs.createReadStream(`${file}2`).toArray()));
});

same('a full write stream pushes back until it drains', async (fs, file) => {
  const stream = fs.createWriteStream(file);
  const answers = Array.from({ length: 5 }, () => stream.write(BIG.subarray(0, 20_000)));
  await once(stream, 'drain');
  return [answers, stream.bytesWritten, await trace(stream.end())];
});

same('writes that the fs option takes in part are completed', async (fs, file) => {
  const write = (fd, bytes, offset, _length, position, done) => fs.write(fd, bytes, offset, 1, position, done);
  await trace(fs.createWriteStream(file, { fs: { open: fs.open, close: fs.close, write } }).end('in part'));
  return fs.promises.readFile(file);
});

same('a subclass in the old style can open the file itself', async (fs, file) => {
  function Own(...args) {
    fs.ReadStream.apply(this, args);
  }
  Own.prototype = Object.create(fs.ReadStream.prototype);
  Own.prototype.open = function () {
    fs.open(this.path, 'r', (_, fd) => this.emit('open', (this.fd = fd)));
  };
  return trace(new Own(file));
});

same("a handle's stream closes it at the end", async (fs, file) => {
  const handle = await fs.promises.open(file);
  let closes = 0;
  handle.on('close', () => closes++);
  const stream = handle.createReadStream({ start: 1 });
  return [stream instanceof fs.ReadStream, stream.constructor.name, await trace(stream), handle.fd, closes];
});

same('closing a handle first stores what its stream holds', async (fs, file) => {
  const handle = await fs.promises.open(file, 'w');
  const stream = handle.createWriteStream();
  for (const piece of 'abc') stream.write(piece);
  await handle.close();
  return fs.promises.readFile(file);
});

for (const method of ['createReadStream', 'readLines', 'readableWebStream', 'readv', 'writev']) {
  same(`a closed handle refuses ${method}`, async (fs, file) => {
    const handle = await fs.promises.open(file);
    await handle.close();
    return handle[method]();
  });
}

same("a handle has every method of Node's", async (fs, file) => {
  const handles = [await real.promises.open(import.meta.filename), await fs.promises.open(file)];
  const missing = Object.getOwnPropertyNames(Object.getPrototypeOf(handles[0])).filter((name) => !(name in handles[1]));
  for (const handle of handles) await handle[Symbol.asyncDispose]();
  return [missing, handles[1].fd];
});

for (const highWaterMark of [1, 5, 65_536]) {
  same(`lines are the same in chunks of ${highWaterMark}`, async (fs, file) => {
    await fs.promises.writeFile(file, `é\r\n\nb\rc\u2028d\n${'x\n'.repeat(highWaterMark > 5 ? 90_000 : 3)}last`);
    const lines = [];
    for await (const line of (await fs.promises.open(file)).readLines({ highWaterMark })) lines.push(line);
    return [lines.slice(0, 9), lines.length, lines.at(-1)];
  });
}

for (const autoClose of [false, true]) {
  same(`a web stream with autoClose ${autoClose} fills a reader's own buffer`, async (fs, file) => {
    const handle = await fs.promises.open(file);
    const reader = handle.readableWebStream({ autoClose }).getReader({ mode: 'byob' });
    const reads = [];
    do reads.push(await reader.read(new Uint8Array(7)));
    while (!reads.at(-1).done);
    return [reads, handle.fd === -1, await handle.close()];
  });
}

same('a handle follows a rename and survives an unlink', async (fs, file) => {
  const handle = await fs.promises.open(file, 'r+');
  await fs.promises.rename(file, `${file}2`);
  await handle.writev([Buffer.from('A'), Buffer.from('B')]);
  const renamed = await fs.promises.readFile(`${file}2`);
  await fs.promises.unlink(`${file}2`);
  await handle.write('C');
  return [
    renamed,
    await handle.readv([Buffer.alloc(2), Buffer.alloc(3)], 0),
    (await handle.stat()).nlink,
    await handle.close(),
  ];
});

same('streams work past 4 GiB, and the hole stores nothing', async (fs, file) => {
  const start = 5 * 2 ** 30;
  await trace(fs.createWriteStream(file, { start }).end('far'));
  const { size, blocks } = await fs.promises.stat(file);
  return [size, blocks < 1024, await trace(fs.createReadStream(file, { start: start - 2 }))];
});

for (const options of [
  {},
  { append: false },
  { minLength: 8 },
  { maxLength: 5 },
  { minLength: 20_000 },
  { contentMode: 'x' },
  { sync: 1 },
]) {
  same(`a Utf8Stream with ${JSON.stringify(options)} stores what Node's does`, async (fs, dest) => {
    const stream = new fs.Utf8Stream({ dest, ...options });
    const log = [];
    for (const event of ['ready', 'drop', 'finish']) stream.on(event, (data) => log.push([event, data]));
    for (const piece of ['ab', 'é€', 'cdef']) log.push(stream.write(piece));
    stream.end();
    await once(stream, 'close');
    return [log, await fs.promises.readFile(dest, 'utf8')];
  });
}

same('a Utf8Stream flushes, and reopens on another file', async (fs, dest, root) => {
  const stream = new fs.Utf8Stream({ dest, minLength: 100, mkdir: true });
  await once(stream, 'ready');
  stream.write('one');
  await new Promise((resolve) => stream.flush(resolve));
  stream.reopen(`${root}/logs/next`);
  await once(stream, 'ready');
  stream.write('two');
  stream.end();
  await once(stream, 'close');
  return [await fs.promises.readFile(dest, 'utf8'), await fs.promises.readFile(stream.file, 'utf8')];
});
