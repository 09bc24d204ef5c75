// The programs that the tests of archives take as oracles.
import { execFileSync } from 'node:child_process';
import { ensurePackages } from './apt.js';
import { findOnPath } from './program.js';

/** Debian has each in a package of the same name. */
const PROGRAMS = ['zip', 'unzip', 'python3', 'git', 'tar', 'npm'];
const NEED = `The tests need ${PROGRAMS.join(', ')} on PATH, and tar has to be GNU tar`;

function isUsable(name) {
  return findOnPath([name]) && (name !== 'tar' || execFileSync('tar', ['--version']).includes('GNU'));
}

const findMissing = () => PROGRAMS.filter((name) => !isUsable(name));

/** Installs those that are missing. */
export function ensureArchivers() {
  ensurePackages(findMissing, { need: NEED });
}

/** Throws with the names of those that are missing. It is for tests, which install nothing. */
export function requireArchivers() {
  const missing = findMissing();
  if (missing.length > 0) throw new Error(`${NEED}. \`npm test\` installs what is missing: ${missing.join(', ')}.`);
}
