import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { preview, resolveConfig } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { cairnfs } from './index.ts';

test('vite preview serves a name with # or ?, from the build alone', async () => {
  const root = mkdtempSync(join(tmpdir(), 'cairnfs-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  mkdirSync(join(root, 'dist'));
  writeFileSync(join(root, 'dist/a#?.txt'), 'built');
  writeFileSync(join(root, 'b#.txt'), 'source');
  const plugins = [cairnfs({ offline: true })];
  const server = await preview({ root, base: '/app/', plugins, preview: { host: '127.0.0.1', port: 0 } });
  onTestFinished(() => server.close());
  const get = (path) => fetch(server.resolvedUrls.local[0] + encodeURIComponent(path));
  expect(await (await get('a#?.txt')).text()).toBe('built');
  expect([(await get('../b#.txt')).status, (await get('c#.txt')).status]).toEqual([404, 404]);
});

test('a misspelt option, and a base on another host, are refused', async () => {
  expect(() => cairnfs({ offline: { excludes: [] } })).toThrow('no option "excludes"');
  const config = { configFile: false, base: 'https://cdn.example/', plugins: [cairnfs({ offline: true })] };
  await expect(resolveConfig(config, 'build')).rejects.toThrow('must be on one origin');
});
