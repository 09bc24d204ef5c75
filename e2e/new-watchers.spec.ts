import { bundle, expect, test } from './harness/index.ts';

/** Runs in a worker. Each watcher starts just after a write, while the earlier ones go on. */
const WORKER = `
  import { openVolume } from 'cairnfs';
  onmessage = async ({ data: options }) => {
    const { fs } = await openVolume('v', options);
    const write = options.sync ? fs.writeFileSync : fs.promises.writeFile;
    const heard = [new Set(), new Set(), new Set()];
    for (const [index, names] of heard.entries()) {
      const writing = write('/before' + index, 'x');
      if (writing) await writing;
      fs.watch('/', (_, name) => {
        names.add(name);
        if (heard.every((each) => each.has('last'))) postMessage(heard.map((each) => [...each]));
      });
    }
    await write('/last', 'x');
  };`;

for (const options of [
  {},
  { durability: 'deferred' },
  { sync: 'mirror' },
  { sync: 'blocking' },
  { sync: 'blocking', store: 'memory' },
]) {
  test(`with ${JSON.stringify(options)} a new watcher hears only later changes`, async ({ app, server }) => {
    server.route('/watching.js', await bundle(WORKER, { format: 'esm' }));
    const heard = await app.evaluate(async (given) => {
      if (given.sync === 'blocking') await cairnfs.prepareBlocking();
      const worker = (globalThis.worker = new Worker('/watching.js', { type: 'module' }));
      worker.postMessage(given);
      return new Promise((resolve) => worker.addEventListener('message', ({ data }) => resolve(data)));
    }, options);
    expect(heard).toEqual([['before1', 'before2', 'last'], ['before2', 'last'], ['last']]);
  });
}
