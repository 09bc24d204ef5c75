import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deserialize } from 'node:v8';
import { oracleNode } from '../scripts/vitest.js';
import { bundle, expect, test } from './harness/index.ts';

const JOBS = {
  'the table in the promise and callback forms, and random sequences, through the worker': {
    forms: ['promise', 'callback'],
    seed: 3,
  },
  'the table in the sync form, and random sequences, on a mirror': { forms: ['sync'], seed: 4, sync: 'mirror' },
};

const fixture = (name: string) => new URL(`./fixtures/${name}`, import.meta.url);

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
  return deserialize(
    execFileSync(oracleNode(), ['--no-deprecation', script, JSON.stringify(job)], { maxBuffer: 2 ** 28 }),
  );
}

for (const [title, job] of Object.entries(JOBS)) {
  test(`a user who is not root gets what Node 24 gives: ${title}`, async ({ app, server, scratch }) => {
    test.setTimeout(240_000);
    const { results, ...setting } = await askNode(job, scratch);
    expect(results.length).toBeGreaterThan(0);
    expect(setting.recordings.length).toBeGreaterThan(0);
    server.route(
      '/oracle.js',
      await bundle(fixture('oracle-page.ts'), { format: 'esm', plugins: bufferFrom('/dist/index.js') }),
    );
    const ours = await app
      .evaluate(
        async ([url, ...args]) => JSON.stringify(await (await import(url)).repeat(...args)),
        ['/oracle.js', job, setting],
      )
      .then(JSON.parse);
    for (const [index, result] of results.entries()) expect.soft(ours.results[index]).toEqual(result);
    expect(ours.mismatches).toEqual([]);
  });
}
