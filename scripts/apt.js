// Installs the programs that the tests need from Debian's packages, where this user may.
import { existsSync } from 'node:fs';
import { run } from './run.js';

export const canUseApt = () => process.getuid?.() === 0 && existsSync('/etc/debian_version');

/**
 * Installs the packages that `findMissing` lists. If it still lists any afterwards, this throws with what to do by
 * hand. `need` says who needs what, and `setting` is the variable that can name the program instead.
 */
export function ensurePackages(findMissing, { need, setting }) {
  let missing = findMissing();
  if (missing.length > 0 && canUseApt()) {
    console.log(`Installing from Debian's packages: ${missing.join(' ')}`);
    const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
    run('apt-get', ['update'], { env });
    run('apt-get', ['install', '--yes', '--no-install-recommends', ...missing], { env });
    missing = findMissing();
  }
  if (missing.length === 0) return;
  const why = canUseApt() ? 'apt-get could not install it' : 'Only root on Debian has it installed automatically';
  const otherwise = setting ? `, or set ${setting} to the path of its program` : '';
  throw new Error(`${need}. ${why}. Install it (on Debian: sudo apt-get install ${missing.join(' ')})${otherwise}.`);
}
