// What the tests of archives share.
import { execSync } from 'node:child_process';
import * as nodeFs from 'node:fs';
import { createHash } from 'node:crypto';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { MemoryStore, openVolume } from '@cairnfs/cairnfs';
import { afterAll, onTestFinished } from 'vitest';
import { requireArchivers } from '../../../../scripts/archivers.js';
import { exportArchive } from '../index.ts';
import { writeTar } from '../tar/writer.ts';
import { writeZip } from '../zip/writer.ts';

export async function newVolume(options) {
  const volume = await openVolume('test', { store: new MemoryStore(), ...options });
  onTestFinished(() => volume.close());
  return { volume, fs: volume.fs.promises };
}

/** A folder for one test file. `run` is a shell in it, and gives what the command printed. */
export function workshop() {
  requireArchivers();
  const folder = nodeFs.mkdtempSync(join(tmpdir(), 'cairnfs-archive-'));
  afterAll(() => nodeFs.rmSync(folder, { recursive: true }));
  const env = {
    ...process.env,
    LC_ALL: 'C.UTF-8',
    GIT_CONFIG_GLOBAL: '/dev/null',
    npm_config_update_notifier: 'false',
  };
  const run = (command, input) =>
    execSync(`umask 022; ${command}`, { cwd: folder, env, input, stdio: 'pipe', maxBuffer: 2 ** 28 });
  return { folder, run, python: (program) => run('python3 -', `import io, sys, tarfile, zipfile\n${program}`) };
}

/** Every entry below `dir`, by its name's bytes, on a volume or on the disk. `omit` lists the facts to leave out. */
export async function describeTree(fs, dir, omit = [], prefix = '') {
  const tree = {};
  for (const name of await fs.readdir(Buffer.from(dir), 'latin1')) {
    const path = Buffer.concat([Buffer.from(dir), Buffer.from(`/${name}`, 'latin1')]);
    const stats = await fs.lstat(path);
    const facts = { mode: stats.mode.toString(8), time: Math.round(stats.mtimeMs) };
    if (stats.isSymbolicLink()) facts.target = await fs.readlink(path, 'latin1');
    if (stats.isSymbolicLink() && omit.includes('link time')) delete facts.time;
    if (stats.isFile()) facts.links = stats.nlink;
    if (stats.isFile())
      facts.content = createHash('sha1')
        .update(await fs.readFile(path))
        .digest('hex');
    for (const fact of omit) delete facts[fact];
    tree[prefix + name] = facts;
    if (stats.isDirectory()) Object.assign(tree, await describeTree(fs, path, omit, `${prefix}${name}/`));
  }
  return tree;
}

export const exported = async (...given) => Buffer.from(await new Response(exportArchive(...given)).arrayBuffer());

/**
 * An archive that no tool would make from a disk. An entry is `name/`, `name -> link`, `name => hard link` or `name:
 * text`.
 */
export async function craft(format, ...lines) {
  const entries = lines.map((line) => {
    const [name, sign, rest = ''] = line.split(/( -> | => |: )/);
    const type = { ' -> ': 'symlink', ' => ': 'link' }[sign] ?? (name.endsWith('/') ? 'directory' : 'file');
    const content = type === 'file' ? new TextEncoder().encode(rest) : undefined;
    const header = { name: name.replace(/\/$/, ''), type, size: content?.length ?? 0, mode: 0o755, mtimeMs: 1e12 };
    return content ? { header, content } : { header, target: rest };
  });
  const chunks = [];
  for await (const chunk of (format === 'zip' ? writeZip : writeTar)(entries)) chunks.push(chunk);
  return Buffer.concat(chunks);
}
