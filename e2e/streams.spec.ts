import { expect, test } from './harness/index.ts';

test.beforeEach(({ app }) =>
  app.evaluate(async () => {
    globalThis.fs = (await cairnfs.openVolume('v')).fs;
    globalThis.closing = (stream) => new Promise((resolve, reject) => stream.on('close', resolve).on('error', reject));
  }),
);

for (const [options, buffers] of [
  [{ highWaterMark: 65_536 }, 3 * 65_536],
  [{}, 4 * 2 ** 20 + 3 * 65_536],
]) {
  test(`a pipe copies 16 MiB whole, and holds no more than its buffers (${JSON.stringify(options)})`, async ({
    app,
  }) => {
    const result = await app.evaluate(async (given) => {
      const bytes = new Uint8Array(16 * 2 ** 20 + 1).map((_, at) => at * 7 + (at >> 11));
      await fs.promises.writeFile('/from', bytes);
      const from = fs.createReadStream('/from');
      const to = from.pipe(fs.createWriteStream('/to', given));
      let held = 0;
      from.on('data', () => (held = Math.max(held, from.bytesRead - to.bytesWritten)));
      await closing(to);
      const chunks = [];
      for await (const chunk of fs.createReadStream('/to')) chunks.push(chunk);
      const { Buffer } = cairnfs;
      return {
        held,
        isSame: Buffer.concat(chunks).equals(Buffer.from(bytes)),
        areBuffers: chunks.every(Buffer.isBuffer),
      };
    }, options);
    expect(result).toMatchObject({ isSame: true, areBuffers: true });
    expect(result.held).toBeLessThanOrEqual(buffers);
  });
}

test("events come in Node's order, with no Node global in the page", async ({ app }) => {
  const result = await app.evaluate(async () => {
    const log = [];
    const trace = (stream) => {
      for (const event of ['open', 'ready', 'finish', 'end', 'close']) stream.on(event, () => log.push(event));
      return closing(stream);
    };
    await trace(fs.createWriteStream('/f').end('aé€'));
    await trace(fs.createReadStream('/f', { encoding: 'utf8', highWaterMark: 1 }).on('data', (text) => log.push(text)));
    log.push(await closing(fs.createReadStream('/f', { signal: AbortSignal.abort() })).catch((error) => error.code));
    log.push((await fs.createReadStream('/f', { encoding: 'base64url', highWaterMark: 2, end: 4 }).toArray()).join(''));
    return [log.join(' '), ['process', 'Buffer', 'global'].filter((name) => name in globalThis)];
  });
  const encoded = Buffer.from('aé€').toString('base64url', 0, 5);
  expect(result).toEqual([`open ready finish close open ready a é € end close ABORT_ERR ${encoded}`, []]);
});

test('a handle gives lines and a web stream, after its file is unlinked', async ({ app }) => {
  const result = await app.evaluate(async () => {
    await fs.promises.writeFile('/f', 'one\r\ntwo\n');
    const handle = await fs.promises.open('/f');
    await fs.promises.unlink('/f');
    const text = await new Response(handle.readableWebStream()).text();
    return [text, await Array.fromAsync(handle.readLines({ start: 0 }))];
  });
  expect(result).toEqual(['one\r\ntwo\n', ['one', 'two']]);
});
