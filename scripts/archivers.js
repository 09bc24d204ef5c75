// The programs that the tests of archives take as oracles.
import { execFileSync } from 'node:child_process';
import { findOnPath } from './program.js';

const PROGRAMS = ['zip', 'unzip', 'python3', 'git', 'tar', 'npm'];

/** Throws with the names of those that are missing. */
export function requireArchivers() {
  const missing = PROGRAMS.filter((name) => !findOnPath([name]));
  if (!missing.includes('tar') && !execFileSync('tar', ['--version']).includes('GNU')) missing.push('GNU tar, as tar');
  if (missing.length === 0) return;
  throw new Error(
    `The tests of archives need these on PATH: ${missing.join(', ')}. On Debian: apt-get install zip unzip python3 git`,
  );
}
