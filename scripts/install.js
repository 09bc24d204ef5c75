// This runs before any dependency is installed, so it imports only Node's own modules.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './project.js';
import { run, runNode } from './run.js';

const PNPM_VERSION = '12.30.1';

function checkNode() {
  const [major, minor] = process.versions.node.split('.').map(Number);
  if (major > 22 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19)) return;
  throw new Error(`The build tools need Node 20.19 or a later 20, or 22.12 or later. This is ${process.version}.`);
}

function runNpm(args) {
  // On Windows `npm` is a batch file, which cannot be started without a shell; its script can.
  const script = process.env.npm_execpath;
  return script?.endsWith('npm-cli.js') ? runNode([script, ...args]) : run('npm', args);
}

/** Runs the project's own pnpm, which npm fetches into .tools/ the first time. It needs no install script. */
export function runPnpm(args) {
  const folder = join(root, '.tools', `pnpm-${PNPM_VERSION}`);
  const pnpm = join(folder, 'node_modules/pnpm/bin/pnpm.mjs');
  const flags = ['--no-save', '--ignore-scripts', '--include=optional', '--no-audit', '--no-fund'];
  if (!existsSync(pnpm) && !runNpm(['install', '--prefix', folder, ...flags, `pnpm@${PNPM_VERSION}`])) {
    throw new Error('npm could not install pnpm.');
  }
  return runNode([pnpm, ...args]);
}

/** Installs exactly what the lockfile says. */
export function install() {
  checkNode();
  // A node_modules that npm made is replaced without a question, which nobody might be there to answer.
  if (!runPnpm(['install', '--frozen-lockfile', '--config.confirm-modules-purge=false'])) {
    throw new Error('pnpm could not install the dependencies.');
  }
}
