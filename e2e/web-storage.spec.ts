import { expect, openApp, test } from './harness/index.ts';

/** Gives the page a driver on its `localStorage`, under an overlay if it is to have a lower layer. */
async function attach(isOverlay: boolean): Promise<void> {
  const { memory, overlay, webStorage } = await import('/dist/backends.js');
  const { O_APPEND, O_CREAT, O_WRONLY } = (await cairnfs.openVolume('flags', { store: 'memory' })).fs.constants;
  const append = (driver, file, content) =>
    driver.call({
      op: 'writeFile',
      file,
      data: typeof content === 'string' ? new TextEncoder().encode(content) : content,
      flags: O_WRONLY | O_CREAT | O_APPEND,
      mode: 0o666,
      flush: false,
    });
  const lower = memory();
  const template = await lower.open();
  for (const file of ['/log', '/gone']) await append(template, file, '>');
  const upper = webStorage(localStorage);
  const driver = await (isOverlay ? overlay(lower, upper) : upper).open();
  Object.assign(globalThis, {
    driver,
    append: (file, content) => append(driver, file, content),
    read: (file) => driver.call({ op: 'readFile', file, flags: 0 }),
  });
}

test('two tabs share an overlay in localStorage, which fills up and outlives a reload', async ({
  app,
  context,
  server,
}) => {
  const other = await openApp(context, server);
  await app.evaluate(() => localStorage.setItem('theme', 'dark'));
  await Promise.all([app, other].map((tab) => tab.evaluate(attach, true)));
  const appendAll = async (letter) => {
    for (let round = 0; round < 60; round++) await append('/log', letter);
  };
  await Promise.all([app.evaluate(appendAll, 'a'), other.evaluate(appendAll, 'b')]);
  await other.evaluate(() => driver.call({ op: 'unlink', path: '/gone' }));

  await app.reload();
  await app.evaluate(attach, true);
  const log = await app.evaluate(async () => new TextDecoder().decode(await read('/log')));
  expect([...log].toSorted().join('')).toBe(`>${'a'.repeat(60)}${'b'.repeat(60)}`);
  expect(await app.evaluate(() => read('/gone').catch(({ code }) => code))).toBe('ENOENT');

  const full = await app.evaluate(async () => {
    const everyByte = () => Uint8Array.from({ length: 256 * 1024 }, (_, index) => index);
    let [count, code] = [0, undefined];
    for (; !code && count < 100; count++) code = await append(`/${count}`, everyByte()).catch((error) => error.code);
    await driver.call({ op: 'unlink', path: '/0' });
    await append('/again', everyByte());
    return { code, count };
  });
  expect(full.code).toBe('ENOSPC');
  expect(full.count).toBeGreaterThan(8);

  await other.evaluate(attach, false);
  const found = await other.evaluate(async () => {
    let report;
    while (!report) ({ report } = await driver.call({ op: 'check', job: 1, repair: false, cancel: false }));
    const data = await read('/again');
    return [report.problems, data.length, data.every((byte, index) => byte === index % 256), localStorage.theme];
  });
  expect(found).toEqual([[], 256 * 1024, true, 'dark']);
});
