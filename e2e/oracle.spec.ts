import { execFileSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deserialize } from 'node:v8';
import { root } from '../scripts/project.js';
import { bundle, expect, test } from './harness/index.ts';

const JOBS = {
  'the table in the promise form, through the worker': { form: 'promise' },
  'the table in the callback form, through the worker': { form: 'callback' },
  'the table in the sync form, on a mirror': { form: 'sync', sync: 'mirror' },
  'random sequences through the worker': { seed: 3 },
  'random sequences on a mirror': { seed: 4, sync: 'mirror' },
};

const fixture = (name: string) => new URL(`./fixtures/${name}`, import.meta.url);
const node24 = join(root, `scripts/node_modules/node-linux-${process.arch}/bin/node`);

/** The table makes its arguments with each side's own `Buffer`. */
const bufferFrom = (path: string) => [
  { name: 'buffer', setup: (build) => build.onResolve({ filter: /^@cairnfs\/fs$/ }, () => ({ path, external: true })) },
];

async function askNode(job: object, folder: string) {
  const script = join(folder, 'oracle.mjs');
  writeFileSync(
    script,
    await bundle(fixture('oracle-node.ts'), { format: 'esm', platform: 'node', plugins: bufferFrom('node:buffer') }),
  );
  const node = existsSync(node24) ? node24 : process.execPath;
  return deserialize(execFileSync(node, ['--no-deprecation', script, JSON.stringify(job)], { maxBuffer: 2 ** 28 }));
}

for (const [title, job] of Object.entries(JOBS)) {
  test(`a user who is not root gets what Node 24 gives: ${title}`, async ({ app, server, scratch }) => {
    test.setTimeout(240_000);
    const { tables, ...setting } = await askNode(job, scratch);
    const titles = Object.keys(tables);
    expect(titles.length + setting.recordings.length).toBeGreaterThan(0);
    server.route(
      '/oracle.js',
      await bundle(fixture('oracle-page.ts'), { format: 'esm', plugins: bufferFrom('/dist/index.js') }),
    );
    const ours = await app
      .evaluate(
        async ([url, ...args]) => JSON.stringify(await (await import(url)).repeat(...args)),
        ['/oracle.js', job, { ...setting, titles }],
      )
      .then(JSON.parse);
    for (const name of titles) expect.soft(ours.tables[name]).toEqual(tables[name]);
    expect(ours.mismatches).toEqual([]);
  });
}
