import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { binOf, root } from './project.js';
import { run } from './run.js';

/** Tests take their expected values from `node:fs`, so they ask one known Node: 24, on Linux. */
export function oracleNode() {
  const node = join(root, `scripts/node_modules/node-linux-${process.arch}/bin/node`);
  if (spawnSync(node, ['--version']).status === 0) return node;
  console.warn(
    `Tests compare cairnfs with node:fs of Node 24 on Linux (glibc, x64 or arm64), which cannot run here.\n` +
      `They will use Node ${process.version} on ${process.platform}, and may fail where its node:fs differs.\n` +
      `For a result that counts, run them in a Linux container.`,
  );
  return process.execPath;
}

export function runVitest(args) {
  return run(oracleNode(), [binOf('vitest'), 'run', ...args]);
}
